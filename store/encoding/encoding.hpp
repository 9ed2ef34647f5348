#pragma once

#include <string>
#include <string_view>

namespace platen::store {

/// What `decode` does with a field that the record does not have in this release.
enum class UnknownFields {
  pass_over,
  refuse,  ///< Use this for stored records, since writing one again would erase the field.
};

/// Encodes a record as MessagePack, which can hold file names that are not UTF-8. It is defined for
/// each type that PLATEN_ENCODED names.
template <class Record>
std::string encode(const Record& record);

/// A field that is missing keeps its default. Throws Fault::system.
template <class Record>
Record decode(std::string_view bytes, UnknownFields unknown = UnknownFields::pass_over);

}  // namespace platen::store
