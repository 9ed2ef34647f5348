#include "store/versions/tables.hpp"

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/database/keys.hpp"
#include "store/encoding/packing.hpp"
#include "store/versions/fields.hpp"

namespace platen::store {

PLATEN_ENCODED(PackVersions);
PLATEN_ENCODED(VersionedPage);

namespace {

/// Book id: PackVersions.
constexpr RecordTable<PackVersions> versions_table{"versions", "a pack's versions"};
/// `version_prefix`, page id: a VersionedPage, unless its version is active.
constexpr RecordTable<VersionedPage> version_pages_table{"version_pages", "a page's version"};

std::string version_prefix(std::string_view book_id, std::uint32_t number) {
  return std::string(book_id) + big_endian(number, 4);
}

}  // namespace

TableList version_tables() {
  return {&versions_table, &version_pages_table};
}

PackVersions versions_of(const Snapshot& now, std::string_view book_id) {
  if (auto versions = now.get(versions_table, book_id)) return std::move(*versions);
  return {{{.made_by = std::string(indexer_as_maker),
            .description = "The book as it was first indexed",
            .created_at = find_book(now, book_id).value_or(Book{}).added_at,
            .is_finished = true}}};
}

std::vector<VersionedPage> versioned_pages(const Snapshot& now, std::string_view book_id,
                                           std::uint32_t number) {
  std::vector<VersionedPage> pages;
  now.scan(version_pages_table, version_prefix(book_id, number), [&](VersionedPage page) {
    pages.push_back(std::move(page));
    return true;
  });
  return pages;
}

void put(Editor& editor, const std::string& book_id, const PackVersions& versions) {
  editor.write(versions_table, book_id, versions);
  mark_unsealed(editor, book_id);
}

void put(Editor& editor, const std::string& book_id, std::uint32_t version,
         const VersionedPage& page) {
  editor.write(version_pages_table, version_prefix(book_id, version) + page.page_id, page);
}

void erase_versioned_pages(Editor& editor, const std::string& book_id, std::uint32_t version) {
  const std::string prefix = version_prefix(book_id, version);
  for (const std::string& page_id : editor.keys(version_pages_table, prefix))
    editor.remove(version_pages_table, prefix + page_id);
}

}  // namespace platen::store
