#include "store/catalogue/catalogue.hpp"

#include <stdexcept>

#include "store/catalogue/editor.hpp"
#include "store/catalogue/encoding.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

constexpr std::uint64_t receipts_kept = 10'000;

void require_alone(const Membership& membership) {
  if (!membership.cluster.empty())
    fail(Fault::bad_setting, "cluster.nats must be set, since this state is a cluster's node");
}

}  // namespace

Catalogue::Catalogue(const std::filesystem::path& folder, std::size_t first_map_size)
    : folder_(folder), environment_(folder, first_map_size) {
  lmdb::Transaction(environment_).scan_warily(lmdb::table_names, [](auto, auto) {});
  lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
    const auto table = [&](const char* name) { return transaction.open_table(name); };
    const lmdb::Table meta = table("meta");
    const std::string own = std::to_string(format_version);
    const auto format = transaction.get(meta, "format");
    if (format && format != own) {
      fail(Fault::system,
           "the catalogue in {} has format {}, which is newer than this release's {}: upgrade "
           "Platen, or choose another state folder",
           folder.string(), printable(*format), own);
    }
    if (!format) transaction.put(meta, "format", own);
    tables_ = {meta,
               table("books"),
               table("shelf"),
               table("tallies"),
               table("seals"),
               table("unsealed"),
               table("pages"),
               table("page_order"),
               table("withdrawn"),
               table("sources"),
               table("fingerprints"),
               table("jobs"),
               table("job_statuses"),
               table("queue"),
               table("open_jobs"),
               table("scan_queue"),
               table("tasks"),
               table("parked"),
               table("illustrations"),
               table("gallery"),
               table("book_pictures"),
               table("sets"),
               table("versions"),
               table("version_pages"),
               table("contents"),
               table("unsegmented"),
               table("decisions"),
               table("restricted"),
               table("receipts"),
               table("ended_logins")};
  });
}

Receipt Catalogue::carry_out_in(lmdb::Transaction& transaction, const Change& change) const {
  Editor editor(transaction, tables_, change.time);
  std::visit([&](const auto& what) { carry_out(editor, what); }, change.what);
  return {.outcome = editor.outcome(),
          .books = {editor.altered_books().begin(), editor.altered_books().end()},
          .edited_pages = editor.edited_pages()};
}

std::uint64_t Catalogue::apply(const Change& change) {
  if (sequencer_ != nullptr) return sequencer_->submit(change);
  std::uint64_t outcome = 0;
  lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
    require_alone(membership_in(transaction));
    outcome = carry_out_in(transaction, change).outcome;
  });
  return outcome;
}

std::shared_ptr<void> Catalogue::hold_alone(const std::string& book_id) {
  if (sequencer_ != nullptr) return sequencer_->hold_alone(book_id);
  require_alone(membership());
  return nullptr;
}

Membership Catalogue::membership_in(const lmdb::Transaction& transaction) const {
  const auto bytes = transaction.get(tables_.meta, "membership");
  return bytes ? decode<Membership>(*bytes) : Membership{};
}

Membership Catalogue::membership() const {
  return membership_in(lmdb::Transaction(environment_));
}

void Catalogue::set_cluster(const std::string& id) {
  lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
    const std::uint64_t last = membership_in(transaction).position;
    for (std::uint64_t number = last; number > 0 && number + receipts_kept > last; --number)
      transaction.erase(tables_.receipts, big_endian(number));
    transaction.put(tables_.meta, "membership", encode(Membership{id}));
  });
}

void Catalogue::apply_in_turn(std::uint64_t number, const std::string& mark, const Change& change) {
  const auto take_turn = [&](const std::function<Receipt(lmdb::Transaction&)>& work) {
    lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
      Membership membership = membership_in(transaction);
      if (++membership.position != number) return;
      membership.mark = mark;
      transaction.put(tables_.receipts, big_endian(number), encode(work(transaction)));
      if (number > receipts_kept)
        transaction.erase(tables_.receipts, big_endian(number - receipts_kept));
      transaction.put(tables_.meta, "membership", encode(membership));
    });
  };
  const auto refuse = [&](Fault fault, const char* cause) {
    take_turn([&](lmdb::Transaction&) { return Receipt{.refusal = fault, .cause = cause}; });
  };
  try {
    take_turn([&](lmdb::Transaction& transaction) { return carry_out_in(transaction, change); });
  } catch (const Error& error) {
    // These two are this machine's own. All else happens alike on every node.
    if (error.fault() == Fault::disk_full || error.fault() == Fault::system) throw;
    refuse(error.fault(), error.what());
  } catch (const std::logic_error& error) {
    refuse(Fault::system, error.what());
  }
}

std::optional<Receipt> Catalogue::receipt(std::uint64_t number) const {
  const lmdb::Transaction transaction(environment_);
  const auto bytes = transaction.get(tables_.receipts, big_endian(number));
  return bytes ? std::optional(decode<Receipt>(*bytes)) : std::nullopt;
}

}  // namespace platen::store
