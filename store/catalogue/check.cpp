#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/catalogue/catalogue.hpp"
#include "store/pages/tables.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

// The members of Catalogue that look for damage.
namespace platen::store {
namespace {

void check_record(const std::filesystem::path& folder, const Table& table, std::string_view key,
                  std::string_view stored) {
  const auto record = without_checksum(key, stored);
  if (!record)
    lmdb::fail_as_damaged(folder,
                          fmt::format("the record of {} does not match its checksum", table.holds));
  try {
    table.require_readable(*record);
  } catch (const Error&) {
    lmdb::fail_as_damaged(folder, fmt::format("the record of {} cannot be read", table.holds));
  }
}

/// Whether its pages are as many as its tally says, and each knows its place.
bool has_pages_in_order(const Snapshot& now, const std::string& book_id) {
  const std::vector<Page> pages = pages_of(now, book_id);
  std::uint32_t index = 0;
  for (const Page& page : pages) {
    if (page.book_id != book_id || page.index != index++ || page.is_withdrawn()) return false;
  }
  return std::ssize(pages) == tally_of(now, book_id).pages;
}

/// Empty if they agree.
std::string disagreement_of_indexes(const Snapshot& now) try {
  std::int64_t pages = 0;
  for (const auto& ids : {shelved_book_ids(now), withdrawn_book_ids(now)}) {
    for (const std::string& id : ids) {
      Lane::checkpoint();
      const auto book = find_book(now, id);
      if (!book || !is_indexed_rightly(now, *book) || !has_pages_in_order(now, id))
        return fmt::format("the records of book {} disagree", printable(id));
      pages += tally_of(now, id).pages;
    }
  }
  return pages == tally_of(now, library_tally).pages ? "" : "books are missing";
} catch (const Error& error) {
  if (error.fault() != Fault::system) throw;
  return "an index names a missing record";
}

}  // namespace

void Catalogue::check_records() const {
  const lmdb::Transaction transaction(environment_);
  transaction.scan_checked(lmdb::free_pages, [](auto, auto) { Lane::checkpoint(); });
  for (const auto& open : tables_) {
    transaction.scan_checked(open.second, [&](std::string_view key, std::string_view stored) {
      Lane::checkpoint();
      if (open.first->holds != nullptr) check_record(folder_, *open.first, key, stored);
    });
  }
}

void Catalogue::check() const {
  check_records();  // From here on, the file can be read without care.
  if (const std::string cause = read(disagreement_of_indexes); !cause.empty())
    lmdb::fail_as_damaged(folder_, cause);
}

}  // namespace platen::store
