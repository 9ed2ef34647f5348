#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "store/database/lmdb.hpp"

// Each upgrade takes a catalogue to the next format. It works on a copy that nobody else has open,
// so it need not be atomic. It names tables and fields as they were then, and uses none of today's
// records, so that it goes on working when those change.
namespace platen::store {

/// Replaces every value of a table by what `rewrite` makes of it. It takes many transactions, so
/// that a catalogue of any size needs little memory.
void rewrite_table(
    lmdb::Environment& catalogue, const char* table,
    const std::function<std::string(std::string_view key, std::string_view value)>& rewrite);

/// Gives every record a checksum, and moves the two records of the table "meta" into tables of
/// their own.
void upgrade_from_format_1(lmdb::Environment& catalogue);

}  // namespace platen::store
