#include "store/database/snapshot.hpp"

#include <stdexcept>

#include "store/database/checksum.hpp"
#include "support/error.hpp"

namespace platen::store {

std::vector<std::string> Snapshot::keys(const Table& table, std::string_view prefix,
                                        std::size_t most) const {
  std::vector<std::string> found;
  transaction_->scan(handle_of(table), prefix, [&](std::string_view key, std::string_view) {
    found.emplace_back(key.substr(prefix.size()));
    return found.size() < most;
  });
  return found;
}

lmdb::Table Snapshot::handle_of(const Table& table) const {
  for (const auto& [open, handle] : *tables_) {
    if (open == &table) return handle;
  }
  throw std::logic_error(fmt::format("the table {} is in no subject's list", table.name));
}

std::string_view Snapshot::checked(const Table& table, std::string_view key,
                                   std::string_view stored) {
  if (const auto record = without_checksum(key, stored)) return *record;
  fail(Fault::system,
       "the catalogue is damaged: the record of {} does not match its checksum (platen rebuild "
       "makes the catalogue again)",
       table.holds);
}

void Snapshot::fail_as_missing() {
  fail(Fault::system, "the catalogue is damaged: an index names a missing record");
}

}  // namespace platen::store
