#include "indexer/deliveries/describing/sheet_index.hpp"

#include "support/error.hpp"

namespace platen::indexer {

SheetIndex::SheetIndex(MetadataSheet sheet) : sheet_(std::move(sheet)) {
  std::uint32_t place = 0;
  for (const MetadataSheet::Row& row : sheet_.rows()) rows_.add(row.key, place++);
}

const MetadataSheet::Row* SheetIndex::row_for(std::string_view path) const {
  const auto place = rows_.find(path);
  return place ? &sheet_.rows()[*place] : nullptr;
}

std::shared_ptr<const Parsed<SheetIndex>> indexed_sheet(FileReader& reader,
                                                        const LibraryFile& file) {
  return reader.parsed<SheetIndex>(file, 4, [&] {
    MetadataSheet sheet(reader.bytes_of(file), reader.scratch());
    // A failed export must not undo what the rows have said.
    if (sheet.rows().empty())
      fail(Fault::damaged_file, "it has no rows: export it again, or remove it");
    return SheetIndex(std::move(sheet));
  });
}

}  // namespace platen::indexer
