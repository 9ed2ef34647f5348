#include "store/people/logins.hpp"

#include "store/database/keys.hpp"

namespace platen::store {
namespace {

/// The time at which a login that has been ended would have expired.
constexpr IndexTable ended_logins_table{"ended_logins"};

}  // namespace

TableList login_tables() {
  return {&ended_logins_table};
}

bool has_login_ended(const Snapshot& now, Moment expiry) {
  return now.get(ended_logins_table, big_endian(expiry)).has_value();
}

void carry_out(Editor& editor, const EndLogins& change) {
  std::vector<std::string> expired;
  editor.scan(ended_logins_table, {}, [&](std::string_view key, std::string_view) {
    if (key >= big_endian(editor.time())) return false;
    expired.emplace_back(key);
    return true;
  });
  for (const std::string& key : expired) editor.remove(ended_logins_table, key);
  for (const Moment expiry : change.expiries) editor.write(ended_logins_table, big_endian(expiry));
}

}  // namespace platen::store
