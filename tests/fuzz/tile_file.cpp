// A file of stored tiles, or its index alone, since a checksum guards the way to that.

#include "imaging/tiles/tile_file.hpp"

#include "support/io/spool.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  using namespace imaging;
  if (!input.starts_with("PK")) {
    const TileIndex index = TileIndex::parse(input);
    require(index.bytes() == input);
    for (const iiif::Plan& plan : index.plans()) require(!index.path_of(plan).empty());
    return;
  }
  const TileFile file(std::make_shared<const Spool>(Spool::holding(std::string(input))));
  for (const iiif::Plan& plan : file.index().plans()) {
    if (const auto* entry = file.index().find(plan))
      require(file.read(*entry)->size() == entry->size);
  }
}
