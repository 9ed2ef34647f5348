#include "store/catalogue/catalogue.hpp"

#include <random>
#include <stdexcept>
#include <thread>

#include "store/catalogue/tables.hpp"
#include "store/database/keys.hpp"
#include "support/error.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

constexpr std::uint64_t results_kept = 10'000;
/// An attempt fails only because another writer has succeeded.
constexpr int most_attempts_to_decide = 100;

void require_alone(const Membership& membership) {
  if (!membership.cluster.empty())
    fail(Fault::bad_setting, "cluster.nats must be set, since this state is a cluster's node");
}

Membership membership_in(const Snapshot& now) {
  return now.get(membership_table, membership_key).value_or(Membership{});
}

/// Any other failure of a change happens alike on every node.
bool is_this_machines(const Error& error) {
  return error.fault() == Fault::disk_full || error.fault() == Fault::system;
}

Provenance provenance_of(const Change& change) {
  return {change.time, change.author, change.format};
}

bool is_undecided(const Change& change) {
  return std::visit(
      [](const auto& what) {
        if constexpr (requires { what.outcome; }) return !what.outcome;
        return false;
      },
      change.what);
}

Change with_outcome(Editor& trial, Change change) {
  std::visit(
      [&](auto& what) {
        if constexpr (requires { what.outcome; }) what.outcome = decide_outcome(trial, what);
      },
      change.what);
  return change;
}

ChangeResult carry_out(Editor& editor, const Change& change) {
  std::visit([&](const auto& what) { carry_out(editor, what); }, change.what);
  if (change.settles != 0) editor.remove(undecided_table, big_endian(change.settles));
  const auto& [result, books, edited_pages] = editor.effects();
  return {.outcome = result, .books = {books.begin(), books.end()}, .edited_pages = edited_pages};
}

/// Carries out a change of a cluster's stream.
ChangeResult follow(Editor& editor, std::uint64_t number, const Change& change) {
  if (!is_undecided(change)) return carry_out(editor, change);
  if (change.format > 1) {
    editor.write(undecided_table, big_endian(number), change);
    return {};
  }
  // In format 1 every node decided for itself. ShelveBooks keeps its old way of doing that.
  const bool is_shelving = std::holds_alternative<ShelveBooks>(change.what);
  return carry_out(editor, is_shelving ? change : with_outcome(editor, change));
}

void require_own_format(const std::filesystem::path& folder, std::string_view stored) {
  const auto format = parse_integer(stored);
  if (format == catalogue_format) return;
  if (format && *format < catalogue_format)
    fail(Fault::system, "the catalogue in {} has format {}, and has not been upgraded",
         folder.string(), *format);
  fail(Fault::system,
       "the catalogue in {} has format {}, which is newer than this release's {}: upgrade "
       "Platen, or choose another state folder",
       folder.string(), printable(stored), catalogue_format);
}

}  // namespace

Catalogue::Catalogue(const std::filesystem::path& folder, std::size_t first_map_size)
    : folder_(folder), environment_(folder, first_map_size) {
  lmdb::Transaction(environment_).scan_checked(lmdb::table_names, [](auto, auto) {});
  lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
    const lmdb::Table meta = transaction.open_table(meta_table.name);
    transaction.scan_checked(meta, [](auto, auto) {});
    if (const auto format = transaction.get(meta, format_key)) {
      require_own_format(folder, *format);
    } else {
      transaction.put(meta, format_key, std::to_string(catalogue_format));
    }
    tables_.clear();
    for (const Table* table : all_tables()) {
      const lmdb::Table handle = transaction.open_table(table->name);
      // Tables of a single record are read before any command comes to check the catalogue.
      if (transaction.entries_in(handle) == 1) transaction.scan_checked(handle, [](auto, auto) {});
      tables_.emplace_back(table, handle);
    }
  });
}

std::uint64_t Catalogue::commit(const Change& change) {
  if (sequencer_ != nullptr) return sequencer_->submit(change);
  std::uint64_t result = 0;
  lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
    Editor editor(transaction, tables_, provenance_of(change));
    require_alone(membership_in(editor));
    result = carry_out(editor, change).outcome;
  });
  return result;
}

std::uint64_t Catalogue::apply(const Change& change) {
  if (!is_undecided(change)) return commit(change);
  // Threads take turns, so that only processes can overtake one another. The wait is limited, or
  // an outage of NATS would be waited out once for every thread in the line.
  const std::unique_lock turn(deciding_,
                              std::chrono::system_clock::now() + std::chrono::seconds(2));
  for (int attempt = 1;; ++attempt) {
    if (sequencer_ != nullptr) sequencer_->prepare_to_submit();
    Change decided;
    lmdb::Transaction::dry_run(environment_, [&](lmdb::Transaction& transaction) {
      Editor trial(transaction, tables_, provenance_of(change));
      decided = with_outcome(trial, change);
    });
    try {
      return commit(decided);
    } catch (const Error& error) {
      if (error.fault() != Fault::stale || attempt == most_attempts_to_decide) throw;
    }
    // Otherwise two nodes would meet again at once.
    std::this_thread::sleep_for(std::chrono::milliseconds(std::random_device()() % 20));
  }
}

void Catalogue::decide_pending_changes() {
  for (const std::string& key :
       read([](const Snapshot& now) { return now.keys(undecided_table); })) {
    auto undecided = read([&](const Snapshot& now) { return now.get(undecided_table, key); });
    if (!undecided) continue;
    undecided->settles = from_big_endian(key);
    try {
      apply(*undecided);
    } catch (const Error& error) {
      if (error.fault() == Fault::busy || is_this_machines(error)) throw;
      log::warning(fmt::format("a worker's result is refused: {}", error.what()));
      apply({.what = DropUndecided{}, .settles = undecided->settles});
    }
  }
}

std::shared_ptr<void> Catalogue::lock_pack(const std::string& book_id) {
  if (sequencer_ != nullptr) return sequencer_->lock_pack(book_id);
  require_alone(membership());
  return nullptr;
}

Membership Catalogue::membership() const {
  return read(membership_in);
}

void Catalogue::set_cluster(const std::string& id) {
  lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
    Editor editor(transaction, tables_, {});
    for (const Table* table : TableList{&results_table, &undecided_table}) {
      for (const std::string& key : editor.keys(*table)) editor.remove(*table, key);
    }
    editor.write(membership_table, membership_key, Membership{id});
  });
}

void Catalogue::apply_in_turn(std::uint64_t number, const std::string& mark, const Change& change) {
  const auto take_turn = [&](const std::function<ChangeResult(Editor&)>& work) {
    lmdb::Transaction::write(environment_, [&](lmdb::Transaction& transaction) {
      Membership membership = membership_in(Snapshot(transaction, tables_));
      if (++membership.position != number) return;
      membership.mark = mark;
      membership.format = std::max(membership.format, change.format);
      Editor editor(transaction, tables_,
                    {change.time, change.author, change.format, membership.format > 1});
      editor.write(results_table, big_endian(number), work(editor));
      if (number > results_kept) editor.remove(results_table, big_endian(number - results_kept));
      editor.write(membership_table, membership_key, membership);
    });
  };
  const auto refuse = [&](Fault fault, const char* cause) {
    take_turn([&](Editor&) { return ChangeResult{.refusal = fault, .cause = cause}; });
  };
  try {
    take_turn([&](Editor& editor) { return follow(editor, number, change); });
  } catch (const Error& error) {
    if (is_this_machines(error)) throw;
    refuse(error.fault(), error.what());
  } catch (const std::logic_error& error) {
    refuse(Fault::system, error.what());
  }
}

std::optional<ChangeResult> Catalogue::receipt(std::uint64_t number) const {
  return read([&](const Snapshot& now) { return now.get(results_table, big_endian(number)); });
}

}  // namespace platen::store
