#pragma once

#include <string>
#include <string_view>

namespace platen::store {

/// As MessagePack, which keeps file names that are not UTF-8. Defined for the records and Change.
template <class Record>
std::string encode(const Record& record);

/// Throws Fault::system.
template <class Record>
Record decode(std::string_view bytes);

}  // namespace platen::store
