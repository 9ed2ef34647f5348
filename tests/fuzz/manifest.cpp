// Another library's manifest, and the choice of its thumbnails.

#include "iiif/reading/thumbnails.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  using namespace iiif;
  const RemoteDocument document = read_document(std::string(input));
  require(read_document(document.json).canvases.size() == document.canvases.size());
  for (const ThumbnailWish& wish :
       {ThumbnailWish{}, ThumbnailWish{.size = {200, 300}, .least = {100, 100}},
        ThumbnailWish{.most = {64, 64}, .is_square = true}})
    require(!thumbnails_json(document, wish).empty());
  for (const RemoteCanvas& canvas : document.canvases) {
    for (const RemoteImage& image : canvas.images) std::ignore = image.url();
  }
}
