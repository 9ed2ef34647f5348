#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "support/geometry.hpp"

// Tolerant reading of other servers' JSON-LD, in which one value may stand for a list, and a string
// for an object with that id. Real documents take more liberties still, so no function here throws
// on a value of an unexpected kind.
namespace platen::iiif::loose {

using Json = nlohmann::ordered_json;

/// Parses a JSON object in UTF-8, UTF-16 or Windows-1252. Throws Fault::damaged_file.
Json parse(std::string bytes);

/// A member of an object, or null if it is absent. The key is also looked for with an @ before it.
const Json& at(const Json& object, std::string_view key);
std::vector<const Json*> each(const Json& value);
std::string text(const Json& value);
std::string id_of(const Json& value);
/// The value's type, in lower case and without a prefix such as "sc:".
std::string type_of(const Json& value);
/// Reads a number, or a string of digits. Gives 0 if the value is neither, or is absurd.
Pixels number(const Json& value);
Size size_of(const Json& object);

/// The texts of a string, a list or a language map: those in English, or else those in no language,
/// or else those in the first language.
std::vector<std::string> best_texts(const Json& value);
/// The first of `best_texts`, or an empty string.
std::string best_text(const Json& value);

}  // namespace platen::iiif::loose
