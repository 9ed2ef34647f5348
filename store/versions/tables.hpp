#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "store/database/editor.hpp"
#include "store/versions/records.hpp"

namespace platen::store {

TableList version_tables();

/// Every book has at least its first version.
PackVersions versions_of(const Snapshot& now, std::string_view book_id);
/// The pages of a version that is not active.
std::vector<VersionedPage> versioned_pages(const Snapshot& now, std::string_view book_id,
                                           std::uint32_t number);

void put(Editor& editor, const std::string& book_id, const PackVersions& versions);
void put(Editor& editor, const std::string& book_id, std::uint32_t version,
         const VersionedPage& page);
void erase_versioned_pages(Editor& editor, const std::string& book_id, std::uint32_t version);

}  // namespace platen::store
