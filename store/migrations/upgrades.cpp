#include "store/migrations/upgrades.hpp"

#include <utility>
#include <vector>

#include "store/database/checksum.hpp"

namespace platen::store {

void rewrite_table(lmdb::Environment& catalogue, const char* table,
                   const std::function<std::string(std::string_view, std::string_view)>& rewrite) {
  constexpr std::size_t batch_bytes = 8 << 20;
  std::vector<std::pair<std::string, std::string>> batch;
  std::string after;
  do {
    lmdb::Transaction::write(catalogue, [&](lmdb::Transaction& transaction) {
      const lmdb::Table handle = transaction.open_table(table);
      std::size_t bytes = 0;
      batch.clear();
      const auto add = [&](std::string_view key, std::string_view value) {
        batch.emplace_back(key, rewrite(key, value));
        bytes += key.size() + value.size();
        return bytes < batch_bytes;
      };
      transaction.scan(handle, {}, add, after);
      for (const auto& [key, value] : batch) transaction.put(handle, key, value);
    });
    if (!batch.empty()) after = batch.back().first;
  } while (!batch.empty());
}

void upgrade_from_format_1(lmdb::Environment& catalogue) {
  lmdb::Transaction::write(catalogue, [](lmdb::Transaction& transaction) {
    const lmdb::Table meta = transaction.open_table("meta");
    for (const auto& [key, table] :
         {std::pair("ledger", "state"), std::pair("membership", "membership")}) {
      const std::string record(transaction.get(meta, key).value_or(""));
      if (!record.empty()) transaction.put(transaction.open_table(table), table, record);
      transaction.erase(meta, key);
    }
  });
  for (const char* table :
       {"books", "contents", "decisions", "illustrations", "jobs", "membership", "pages", "parked",
        "receipts", "seals", "sets", "state", "tallies", "tasks", "version_pages", "versions"}) {
    rewrite_table(catalogue, table, [](std::string_view key, std::string_view record) {
      return with_checksum(key, std::string(record));
    });
  }
}

}  // namespace platen::store
