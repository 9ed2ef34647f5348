#include "store/packs/manifest.hpp"

#include <algorithm>
#include <set>

#include <nlohmann/json.hpp>

#include "iiif/or_null.hpp"
#include "store/catalogue/vocabulary.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/version.hpp"

namespace platen::store {
namespace {

using Json = nlohmann::ordered_json;

Json page_json(const Page& page) {
  const Scan& scan = page.leaf.scan;
  Json files = Json::array();
  for (const auto& [role, file] : page.files()) {
    files.push_back(
        {{"role", role}, {"path", file.path}, {"bytes", file.bytes}, {"sha256", file.sha256}});
  }
  return {{"id", page.id},
          {"index", page.index},
          {"label", or_null(page.leaf.label)},
          {"type", or_null(page.leaf.type)},
          {"source", scan.source.text()},
          {"source_sha256", or_null(page.sha256)},
          {"width", scan.size.width},
          {"height", scan.size.height},
          {"dpi", or_null(page.leaf.dpi)},
          {"rotation_applied", scan.rotation},
          {"mirrored", scan.is_mirrored},
          {"ocr", {{"available", page.text.available}, {"selected", or_null(page.text.source)}}},
          {"files", std::move(files)}};
}

bool stays_in_pack(std::string_view path) {
  return std::ranges::none_of(split(path, '/'),
                              [](std::string_view name) { return name.empty() || name == ".."; });
}

}  // namespace

std::string write_manifest(const Book& book, const std::vector<Page>& pages, const Seal& seal,
                           TileRecipe recipe) {
  Json listed = Json::array();
  std::set<std::string> files;  // One original may hold the text of every page.
  std::uint64_t bytes = 0;
  for (const Page& page : pages) {
    listed.push_back(page_json(page));
    for (const auto& [role, file] : page.files())
      bytes += files.insert(file.path).second ? file.bytes : 0;
    if (page.has_current_tiles()) recipe = page.tiles.recipe;
  }
  const Binding& binding = book.binding;
  const std::string& identifier = binding.description.identifier;
  const Json manifest{
      {"format", "platen-page-pack"},
      {"format_version", pack_format_version},
      {"about",
       "What Platen has made from one book. Paths of files are relative to this folder, and "
       "sources to the library. Each tiles file is an uncompressed ZIP of JPEGs, under the paths "
       "of "
       "a static IIIF Image API 3.0 service."},
      {"book",
       {{"id", book.id},
        {"title", binding.description.title},
        {"path", binding.path},
        {"kind", word_for(binding.kind)},
        {"source_identifier", identifier.empty() ? binding.path : identifier}}},
      {"created_at", iso_time(seal.created_at)},
      {"updated_at", iso_time(seal.updated_at)},
      {"made_by", {{"program", "platen"}, {"version", program_version()}}},
      {"parameters", {{"tile_size", recipe.tile_size}, {"jpeg_quality", recipe.jpeg_quality}}},
      {"pages", std::move(listed)},
      {"totals", {{"pages", pages.size()}, {"files", files.size()}, {"bytes", bytes}}}};
  return manifest.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::vector<PackFile> read_manifest(std::string_view text) {
  try {
    const Json manifest = Json::parse(text);
    if (const int version = manifest.at("format_version"); version > pack_format_version) {
      fail(Fault::conflict,
           "it has format {}, which is newer than this release's {}: upgrade Platen", version,
           pack_format_version);
    }
    std::vector<PackFile> files;
    for (const Json& page : manifest.at("pages")) {
      for (const Json& file : page.at("files")) {
        files.push_back({file.at("path"), file.at("sha256"), page.at("id")});
        if (!stays_in_pack(files.back().path)) {
          fail(Fault::bad_master, "it names a file outside the pack");
        }
      }
    }
    return files;
  } catch (const Json::exception& error) {
    fail(Fault::bad_master, "it is damaged ({})", error.what());
  }
}

}  // namespace platen::store
