#include "store/packs/manifest.hpp"

#include <algorithm>
#include <map>

#include <nlohmann/json.hpp>

#include "iiif/or_null.hpp"
#include "store/books/records.hpp"
#include "store/books/tables.hpp"
#include "store/contents/given.hpp"
#include "store/contents/tables.hpp"
#include "store/illustrations/records.hpp"
#include "store/illustrations/tables.hpp"
#include "store/packs/files.hpp"
#include "store/pages/leaf.hpp"
#include "store/pages/records.hpp"
#include "store/pages/stored_files.hpp"
#include "store/pages/tables.hpp"
#include "store/versions/records.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/strings.hpp"
#include "support/version.hpp"

namespace platen::store {
namespace {

using Json = nlohmann::ordered_json;

Json box_json(const PageBox& box) {
  return box.empty() ? Json() : Json::array({box.x, box.y, box.width, box.height});
}

PageBox box_in(const Json& box) {
  if (box.is_null()) return {};
  const PageBox given{box.at(0), box.at(1), box.at(2), box.at(3)};
  return PageBox::between(given.x, given.y, given.right(), given.bottom());
}

std::vector<std::pair<std::string_view, StoredFile>> files_of(const Page& page) {
  auto files = page.files();
  if (page.image && page.has_current_image())
    files.emplace_back("image",
                       StoredFile{image_path_of(page), page.image->sha256, page.image->bytes});
  return files;
}

Json image_json(const Page& page) {
  if (!page.image || !page.has_current_image()) return {};
  const PageImage& image = *page.image;
  return {{"path", image_path_of(page)},          {"sha256", image.sha256},
          {"source_sha256", image.source_sha256}, {"width", image.size.width},
          {"height", image.size.height},          {"dpi", or_null(image.dpi)},
          {"quality", image.recipe.quality},      {"rotation_applied", image.recipe.rotation},
          {"deskew_applied", image.skew},         {"binarised", image.recipe.binarises},
          {"transform", image.from_page}};
}

Json page_json(const Page& page, const std::vector<PackPicture>& pictures) {
  const Scan& scan = page.leaf.scan;
  Json files = Json::array();
  for (const auto& [role, file] : files_of(page))
    files.push_back(
        {{"role", role}, {"path", file.path}, {"bytes", file.bytes}, {"sha256", file.sha256}});
  Json illustrations = Json::array();
  for (const auto& [id, box] : pictures)
    illustrations.push_back({{"id", id}, {"box", box_json(box)}});
  Json corrections = Json::array();
  for (const auto& [box, line, original, text] : page.corrections)
    corrections.push_back(
        {{"box", box_json(box)}, {"line", line}, {"original", original}, {"text", text}});
  return {{"id", page.id},
          {"index", page.index},
          {"label", or_null(page.number())},
          {"type", or_null(page.type())},
          {"is_spread", page.is_spread()},
          {"is_spread_with", or_null(page.spread_with())},
          {"source", scan.source.text()},
          {"source_sha256", or_null(page.sha256)},
          {"width", scan.size.width},
          {"height", scan.size.height},
          {"dpi", or_null(page.leaf.dpi)},
          {"rotation_applied", scan.rotation},
          {"mirrored", scan.is_mirrored},
          {"ink", page.pictures.ink < 0 ? Json() : Json(page.pictures.ink / 10'000.0)},
          {"ocr", {{"available", page.text.available}, {"selected", or_null(page.text.source)}}},
          {"corrections", std::move(corrections)},
          {"illustrations", std::move(illustrations)},
          {"image", image_json(page)},
          {"files", std::move(files)}};
}

Json contents_json(const std::vector<Boundary>& contents) {
  Json listed = Json::array();
  for (const Boundary& entry : contents) {
    if (!entry.given) continue;
    const GivenEntry& given = *entry.given;
    Json areas = Json::array();
    for (const Area& area : given.areas)
      areas.push_back({{"page_id", area.page_id}, {"box", box_json(area.box)}});
    listed.push_back({{"title", entry.title},
                      {"kind", word_for(entry.kind)},
                      {"depth", given.depth},
                      {"evidence", entry.evidence},
                      {"areas", std::move(areas)}});
  }
  return listed;
}

Boundary entry_in(const Json& json, std::size_t position) {
  GivenEntry given{static_cast<std::uint32_t>(position), json.at("depth")};
  for (const Json& area : json.at("areas"))
    given.areas.push_back({area.at("page_id"), box_in(area.at("box"))});
  const auto* kind = std::ranges::find(boundary_kinds, json.at("kind").get<std::string>());
  if (kind == boundary_kinds.end() || given.areas.empty())
    fail(Fault::damaged_file, "it gives an entry of its contents no known kind, or no area");
  const Area first = given.areas.front();
  return {static_cast<BoundaryKind>(kind - boundary_kinds.begin()),
          {first.page_id, first.box, 0, first.box.empty()},
          json.at("title"),
          json.at("evidence"),
          std::move(given)};
}

Json parameters_json(const PackVersion& version, TileRecipe tiles) {
  const ImageRecipe& images = version.images;
  return {{"tile_size", tiles.tile_size},
          {"jpeg_quality", tiles.jpeg_quality},
          {"ocr",
           {{"sources", version.text.sources},
            {"language", or_null(version.text.language)},
            {"reads_images", images.is_read}}},
          {"images", images.quality == 0 ? Json()
                                         : Json{{"quality", images.quality},
                                                {"dpi", or_null(images.dpi)},
                                                {"rotation", images.rotation},
                                                {"deskew", images.deskews},
                                                {"binarise", images.binarises}}}};
}

bool stays_in_pack(std::string_view path) {
  return std::ranges::none_of(split(path, '/'),
                              [](std::string_view name) { return name.empty() || name == ".."; });
}

PackPage page_in(const Json& json) {
  const auto text_at = [&](const char* key) {
    return json.at(key).is_null() ? "" : json.at(key).get<std::string>();
  };
  PackPage page{json.at("id"),   json.at("index"),  text_at("label"),
                text_at("type"), json.at("source"), {json.at("width"), json.at("height")}};
  if (page.size.width < 1 || page.size.height < 1)
    fail(Fault::damaged_file, "it gives a page no size");
  for (const Json& file : json.at("files")) {
    page.files.push_back({file.at("path"), file.at("sha256"), file.at("role"),
                          file.value("bytes", std::uint64_t{0})});
    if (!stays_in_pack(page.files.back().path))
      fail(Fault::damaged_file, "it names a file outside the pack");
  }
  for (const Json& line : json.at("corrections"))
    page.corrections.push_back(
        {box_in(line.at("box")), line.at("line"), line.at("original"), line.at("text")});
  for (const Json& picture : json.at("illustrations"))
    page.pictures.push_back({picture.at("id"), box_in(picture.at("box"))});
  return page;
}

}  // namespace

std::vector<PackPicture> pictures_on(const Snapshot& catalogue, const Page& page) {
  std::vector<PackPicture> pictures;
  if (page.pictures.count == 0) return pictures;
  for (const Illustration& record : illustrations_of(catalogue, page.id).all) {
    if (record.is_listed() &&
        (record.shown.quality >= moderate_quality || record.featured() == Featured::always))
      pictures.push_back({record.id, record.shown.box});
  }
  return pictures;
}

PackRecords PackRecords::of(const Snapshot& catalogue, const std::string& book_id,
                            std::uint32_t version) {
  const PackVersions versions = versions_of(catalogue, book_id);
  PackRecords records{find_book(catalogue, book_id).value_or(Book{}), versions.at(version),
                      pages_of(catalogue, book_id)};
  records.contents = given_contents(contents_of(catalogue, book_id).starts);
  std::map<std::string, VersionedPage> kept;
  for (const VersionedPage& page : versioned_pages(catalogue, book_id, version))
    kept[page.page_id] = page;
  for (Page& page : records.pages) {
    records.pictures.push_back(pictures_on(catalogue, page));
    if (version == versions.active) continue;
    page.tiles = {};
    page.text = kept[page.id].text;
    page.image = kept[page.id].image;
  }
  return records;
}

std::string image_path_of(const Page& page) {
  return fmt::format("images/page_{:04}.jpg", page.index);
}

PackPage PackPage::of(const Page& page, std::vector<PackPicture> pictures) {
  PackPage listed{page.id,
                  page.index,
                  page.number(),
                  page.type(),
                  page.leaf.scan.source.text(),
                  page.leaf.scan.size,
                  {},
                  page.corrections,
                  std::move(pictures)};
  for (const auto& [role, file] : files_of(page))
    listed.files.push_back({file.path, file.sha256, std::string(role), file.bytes});
  return listed;
}

const PackFile* PackPage::file(std::string_view role) const {
  const auto found = std::ranges::find(files, role, &PackFile::role);
  return found == files.end() ? nullptr : &*found;
}

std::string write_manifest(const PackRecords& records, const Seal& seal, TileRecipe recipe) {
  const auto& [book, version, pages, pictures, contents] = records;
  Json listed = Json::array();
  std::map<std::string, std::uint64_t> files;  // One original may hold the text of every page.
  std::uint64_t bytes = 0;
  for (std::size_t i = 0; i < pages.size(); ++i) {
    listed.push_back(page_json(pages[i], pictures[i]));
    for (const auto& [role, file] : files_of(pages[i]))
      bytes += files.emplace(file.path, 0).second ? file.bytes : 0;
    if (pages[i].has_current_tiles()) recipe = pages[i].tiles.recipe;
  }
  const BookSource& book_source = book.source;
  const std::string& identifier = book_source.description.identifier;
  Json manifest{
      {"format", "platen-page-pack"},
      {"format_version", pack_format_version},
      {"about",
       "What Platen has made from one book. Paths of files are relative to this folder, and "
       "sources to the library. Each tiles file is an uncompressed ZIP of JPEGs, under the paths "
       "of a static IIIF Image API 3.0 service."},
      {"book",
       {{"id", book.id},
        {"title", book_source.description.title},
        {"path", book_source.path},
        {"kind", word_for(book_source.kind)},
        {"source_identifier", identifier.empty() ? book_source.path : identifier}}},
      {"version",
       {{"number", version.number},
        {"based_on", or_null(version.based_on)},
        {"made_by", version.made_by},
        {"description", version.description}}},
      {"created_at", iso_time(seal.created_at)},
      {"updated_at", iso_time(seal.updated_at)},
      {"made_by", {{"program", "platen"}, {"version", program_version()}}},
      {"parameters", parameters_json(version, recipe)},
      {"pages", std::move(listed)},
      {"totals", {{"pages", pages.size()}, {"files", files.size()}, {"bytes", bytes}}}};
  // So that a catalogue which is made again keeps it closed, even if no file says so any more.
  if (!book_source.description.is_open())
    manifest["book"]["access"] = book_source.description.access;
  if (!contents.empty()) manifest["contents"] = contents_json(contents);
  return manifest.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

bool has_same_pages(const PackRecords& records, std::string_view manifest) {
  const Json listed = Json::parse(manifest, nullptr, false).value("pages", Json::array());
  if (listed.size() != records.pages.size()) return false;
  for (std::size_t i = 0; i < listed.size(); ++i) {
    const Json page = page_json(records.pages[i], records.pictures[i]);
    for (const char* field : {"id", "corrections", "illustrations", "files"}) {
      if (page.at(field) != listed[i].value(field, Json())) return false;
    }
  }
  return true;
}

PackListing read_manifest(std::string_view text) {
  try {
    const Json manifest = Json::parse(text);
    if (const int version = manifest.at("format_version"); version > pack_format_version) {
      fail(Fault::conflict,
           "it has format {}, which is newer than this release's {}: upgrade Platen", version,
           pack_format_version);
    }
    PackListing pack{sha256_hex(text), manifest.at("book").at("id"),
                     manifest.at("book").at("title"), manifest.at("version").at("number")};
    for (const Json& page : manifest.at("pages")) pack.pages.push_back(page_in(page));
    pack.is_single_object = manifest.at("book").value("kind", "") == word_for(BookKind::image);
    for (const Json& entry : manifest.value("contents", Json::array()))
      pack.contents.push_back(entry_in(entry, pack.contents.size()));
    return pack;
  } catch (const Json::exception& error) {
    fail(Fault::damaged_file, "it is damaged ({})", error.what());
  }
}

PackListing read_pack(const std::filesystem::path& folder) {
  const std::filesystem::path file = folder / "manifest.json";
  const auto text = files::read(file);
  if (!text) fail(Fault::not_found, "{} is missing", file.string());
  try {
    return read_manifest(*text);
  } catch (const Error& error) {
    fail(error.fault(), "{}: {}", file.string(), error.what());
  }
}

}  // namespace platen::store
