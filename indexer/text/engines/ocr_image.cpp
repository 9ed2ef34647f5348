#include "indexer/text/engines/ocr_image.hpp"

#include <istream>

#include "imaging/masters/formats.hpp"
#include "indexer/text/engines/engine.hpp"
#include "store/packs/files.hpp"
#include "support/error.hpp"
#include "support/io/spool.hpp"
#include "support/net/web_client.hpp"

namespace platen::indexer {

namespace fs = std::filesystem;

OcrImage OcrImage::of_path(const fs::path& file, fs::path scratch_folder) {
  return {store::files::open(file), std::move(scratch_folder)};
}

OcrImage OcrImage::of_url(const std::string& url, WebClient& web, fs::path scratch_folder) {
  return of_bytes(web.get(url, "image/*").bytes, std::move(scratch_folder));
}

OcrImage OcrImage::of_bytes(std::string_view bytes, fs::path scratch_folder) {
  const auto spool = std::make_shared<Spool>(Spool::in(scratch_folder));
  spool->append(bytes);
  return {spool, std::move(scratch_folder)};
}

OcrImage OcrImage::of_stream(std::istream& in, fs::path scratch_folder) {
  const auto spool = std::make_shared<Spool>(Spool::in(scratch_folder));
  std::string piece(1 << 16, '\0');
  while (in.read(piece.data(), std::ssize(piece)).gcount() > 0)
    spool->append(piece.substr(0, in.gcount()));
  if (in.bad()) fail(Fault::system, "the image's stream has failed");
  return {spool, std::move(scratch_folder)};
}

void OcrImage::open(const std::function<void(const imaging::Master&)>& work) const {
  constexpr Pixels largest_area = 1'000'000'000;
  imaging::PixelCaches caches(scratch_folder_, 0, SIZE_MAX);
  const imaging::Master image(bytes_, imaging::read_stored_image(*bytes_), "", caches);
  if (image.size().area() > largest_area)
    fail(Fault::damaged_file, "it has more than a billion pixels");
  work(image);
}

void OcrEngine::recognise_all(std::span<const OcrRequest> requests, const TakeResult& take) {
  for (std::size_t place = 0; place < requests.size(); ++place) {
    OcrResult result;
    std::string cause;
    try {
      requests[place].image->open([&](const imaging::Master& image) {
        result = recognise(image, requests[place].context);
      });
    } catch (const std::exception& error) {
      cause = error.what();
    }
    take(place, std::move(result), cause);
  }
}

}  // namespace platen::indexer
