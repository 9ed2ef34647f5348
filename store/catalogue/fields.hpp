#pragma once

// How records turn into JSON values and back. It is slow to compile, so only the files that define
// `encode` and `decode` include it.

#include <variant>

#include <nlohmann/json.hpp>

#include "store/catalogue/encoding.hpp"
#include "store/catalogue/records.hpp"
#include "support/error.hpp"

#define PLATEN_READ_FIELD(name) \
  if (const auto found = json.find(#name); found != json.end()) found->get_to(record.name);
#define PLATEN_WRITE_FIELD(name) json[#name] = record.name;

/// A field that is missing keeps its default, and one that is unknown is passed over.
// NOLINTBEGIN(misc-use-internal-linkage)
#define PLATEN_FIELDS(Type, ...)                                               \
  inline void to_json(nlohmann::json& json, const Type& record) {              \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(PLATEN_WRITE_FIELD, __VA_ARGS__)) \
  }                                                                            \
  inline void from_json(const nlohmann::json& json, Type& record) {            \
    NLOHMANN_JSON_EXPAND(NLOHMANN_JSON_PASTE(PLATEN_READ_FIELD, __VA_ARGS__))  \
  }
// NOLINTEND(misc-use-internal-linkage)

#define PLATEN_ENCODED(Type)                \
  template std::string encode(const Type&); \
  template Type decode(std::string_view)

/// A variant is its position and its value.
template <class... Kinds>
struct nlohmann::adl_serializer<std::variant<Kinds...>> {
  static void to_json(json& pair, const std::variant<Kinds...>& value) {
    std::visit([&](const auto& held) { pair = json::array({value.index(), held}); }, value);
  }
  static void from_json(const json& pair, std::variant<Kinds...>& value) {
    const auto wanted = pair.at(0).get<std::size_t>();
    if (wanted >= sizeof...(Kinds)) fail(platen::Fault::system, "a message is of an unknown kind");
    std::size_t position = 0;
    ((position++ == wanted ? void(value = pair.at(1).get<Kinds>()) : void()), ...);
  }
};

namespace platen {
PLATEN_FIELDS(Size, width, height)
PLATEN_FIELDS(FileStamp, inode, size, modified_ns, changed_ns)
}  // namespace platen

namespace platen::store {

PLATEN_FIELDS(PageSource, file, member, number)
PLATEN_FIELDS(Scan, source, stamp, fingerprint, size, has_colour, has_alpha, rotation, is_mirrored,
              dpi)
PLATEN_FIELDS(TextSource, source, stamp, place)
PLATEN_FIELDS(Leaf, scan, label, type, dpi, texts)
PLATEN_FIELDS(TileRecipe, tile_size, jpeg_quality)
PLATEN_FIELDS(StoredTiles, path, sha256, bytes, changed_ns, source_sha256, source_number, recipe)
PLATEN_FIELDS(StoredFile, path, sha256, bytes)
PLATEN_FIELDS(StoredText, source, confidence, words, characters, excerpt, file, original, available,
              recipe, made_from)
PLATEN_FIELDS(TaskKey, job, number)
PLATEN_FIELDS(Work, progress, task)
PLATEN_FIELDS(Page, id, book_id, index, leaf, sha256, tiles, text, tiles_work, text_work,
              withdrawn_at, successor, has_lost_name)
PLATEN_FIELDS(Description, title, authors, year, doi, ark, language, ocr_language, rights,
              attribution, viewing_direction, access, identifier, metadata)
PLATEN_FIELDS(Problem, source, cause)
PLATEN_FIELDS(Binding, path, kind, signature, is_mounted_apart, description, problems)
PLATEN_FIELDS(Book, id, binding, added_at, withdrawn_at, successor, read_job)
PLATEN_FIELDS(Tally::Step, done, failed)
PLATEN_FIELDS(Tally, pages, tiles, text, with_text, tiled, tile_bytes, revision)
PLATEN_FIELDS(Seal, manifest_sha256, created_at, updated_at, is_broken)
PLATEN_FIELDS(Job, id, type, book_id, total, done, failed, cancelled, created_at, started_at,
              finished_at, wanted_at, problems)
PLATEN_FIELDS(Task, key, page_id, state, attempts, cause)
PLATEN_FIELDS(Ledger, last_job, withdrawals, full_at_bytes, empty_since, problems)

template <class Record>
std::string encode(const Record& record) {
  std::string bytes;
  nlohmann::json::to_msgpack(record, bytes);
  return bytes;
}

template <class Record>
Record decode(std::string_view bytes) {
  try {
    return nlohmann::json::from_msgpack(bytes).get<Record>();
  } catch (const nlohmann::json::exception& error) {
    fail(Fault::system, "a record of the catalogue is damaged ({})", error.what());
  }
}

}  // namespace platen::store
