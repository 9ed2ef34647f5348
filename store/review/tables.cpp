#include "store/review/tables.hpp"

#include "store/contents/tables.hpp"
#include "store/database/keys.hpp"
#include "store/database/revision.hpp"
#include "store/encoding/packing.hpp"
#include "store/review/fields.hpp"

namespace platen::store {

PLATEN_ENCODED(Decision);

namespace {

/// `decision_key`: Decision.
constexpr RecordTable<Decision> decisions_table{"decisions", "a decision"};

/// The latest first.
std::string decision_key(std::string_view book_id, std::uint64_t number) {
  return std::string(book_id) + big_endian(~number);
}

}  // namespace

TableList review_tables() {
  return {&decisions_table};
}

std::uint64_t review_revision(const Snapshot& now, std::string_view book_id) {
  const std::vector<std::string> latest = now.keys(decisions_table, book_id, 1);
  return latest.empty() ? 1 : ~from_big_endian(latest.front()) + 1;
}

std::optional<Decision> find_decision(const Snapshot& now, std::string_view book_id,
                                      std::uint64_t number) {
  return now.get(decisions_table, decision_key(book_id, number));
}

std::vector<Decision> decisions_of(const Snapshot& now, std::string_view book_id, std::size_t most,
                                   std::uint64_t before) {
  std::vector<Decision> decisions;
  const auto add = [&](Decision decision) {
    decisions.push_back(std::move(decision));
    return decisions.size() < most;
  };
  now.scan(decisions_table, book_id, add, before == 0 ? "" : decision_key(book_id, before));
  return decisions;
}

ReviewSeen review_seen(const Snapshot& now, const std::string& book_id) {
  return {book_id, review_revision(now, book_id), contents_of(now, book_id).revision};
}

void require_unchanged(const Snapshot& now, const ReviewSeen& seen) {
  if (review_seen(now, seen.book_id) != seen) fail_as_outdated();
}

void put(Editor& editor, const std::string& book_id, const Decision& decision) {
  editor.write(decisions_table, decision_key(book_id, decision.number), decision);
}

}  // namespace platen::store
