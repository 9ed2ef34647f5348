#include "store/packs/read_back.hpp"

#include <nlohmann/json.hpp>

#include "store/packs/files.hpp"
#include "support/error.hpp"

namespace platen::store {
namespace {

using Json = nlohmann::ordered_json;

template <class Value = std::string>
Value or_default(const Json& object, const char* key) {
  return object.value(key, Json()).is_null() ? Value{} : object.at(key).get<Value>();
}

PackVersion version_in(const Json& manifest) {
  const Json& version = manifest.at("version");
  const Json& ocr = manifest.at("parameters").at("ocr");
  PackVersion read{.number = version.at("number"),
                   .based_on = or_default<std::uint32_t>(version, "based_on"),
                   .text = {ocr.at("sources"), or_default(ocr, "language")},
                   .made_by = version.at("made_by"),
                   .description = version.at("description"),
                   .created_at = parse_iso_time(manifest.at("created_at")),
                   .is_finished = true};
  if (const Json& images = manifest.at("parameters").at("images"); !images.is_null()) {
    read.images = {images.at("quality"), or_default<int>(images, "dpi"), images.at("rotation"),
                   images.at("deskew"),  images.at("binarise"),          ocr.at("reads_images")};
  }
  return read;
}

StoredFile file_of(const PackPage& page, std::string_view role) {
  const PackFile* file = page.file(role);
  return file ? StoredFile{file->path, file->sha256, file->bytes} : StoredFile{};
}

Page page_in(const Json& json, const PackPage& listed, const PackVersion& version,
             TileRecipe tile_recipe) {
  Page page{.id = listed.id,
            .index = listed.index,
            .leaf = {{.source = {listed.source}, .size = listed.size}},
            .sha256 = or_default(json, "source_sha256"),
            .proposed = {listed.type, listed.label, json.at("is_spread"),
                         or_default(json, "is_spread_with")},
            .corrections = listed.corrections};
  if (const StoredFile tiles = file_of(listed, "tiles"); !tiles.path.empty())
    page.tiles = {tiles.path, tiles.sha256, tiles.bytes, 0, page.sha256, 0, tile_recipe};
  if (listed.file("text")) {
    page.text = {.source = or_default(json.at("ocr"), "selected"),
                 .file = file_of(listed, "text"),
                 .original = file_of(listed, "original_text"),
                 .available = json.at("ocr").at("available"),
                 .recipe = version.text.key()};
  }
  if (const Json& image = json.at("image"); !image.is_null()) {
    page.image = {.sha256 = image.at("sha256"),
                  .bytes = file_of(listed, "image").bytes,
                  .source_sha256 = image.at("source_sha256"),
                  .recipe = version.images,
                  .size = {image.at("width"), image.at("height")},
                  .dpi = or_default<int>(image, "dpi"),
                  .skew = image.at("deskew_applied"),
                  .from_page = image.at("transform")};
  }
  return page;
}

}  // namespace

ReadBack read_back(const std::filesystem::path& folder) {
  const PackListing listing = read_pack(folder);
  try {
    const Json manifest = Json::parse(files::read(folder / "manifest.json").value_or(""));
    const Json& parameters = manifest.at("parameters");
    ReadBack read{{listing.book_id, {.path = manifest.at("book").at("path")}},
                  version_in(manifest),
                  parse_iso_time(manifest.at("updated_at"))};
    read.version.manifest_sha256 = listing.manifest_sha256;
    read.book.source.description = {.title = listing.title,
                                    .access = or_default(manifest.at("book"), "access")};
    for (const PackPage& page : listing.pages) {
      read.pages.push_back(page_in(manifest.at("pages").at(read.pages.size()), page, read.version,
                                   {parameters.at("tile_size"), parameters.at("jpeg_quality")}));
      read.pictures.push_back(page.pictures);
    }
    return read;
  } catch (const Json::exception& error) {
    fail(Fault::damaged_file, "{}: it is damaged ({})", (folder / "manifest.json").string(),
         error.what());
  }
}

}  // namespace platen::store
