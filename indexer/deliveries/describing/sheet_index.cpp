#include "indexer/deliveries/describing/sheet_index.hpp"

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
  return reader.parsed<SheetIndex>(
      file, 4, [&] { return SheetIndex(MetadataSheet(reader.bytes_of(file), reader.scratch())); });
}

}  // namespace platen::indexer
