#pragma once

#include <string>
#include <vector>

#include <nlohmann/json.hpp>

#include "support/geometry.hpp"

// JSON-LD lets one thing stand for a list of it, and a string for an object with that id. Real
// documents take more liberties still, so none of these throws on a value of another kind.
namespace platen::iiif::loose {

using Json = nlohmann::ordered_json;

/// An object, in any encoding. Throws Fault::bad_master.
Json parse(std::string bytes);

/// Null if it is absent. A key is also looked for with an @ before it.
const Json& at(const Json& object, std::string_view key);
std::vector<const Json*> each(const Json& value);
std::string text(const Json& value);
std::string id_of(const Json& value);
/// In lower case, and without a prefix such as "sc:".
std::string type_of(const Json& value);
/// From a number or its digits; 0 if it is neither, or is absurd.
Pixels number(const Json& value);
Size size_of(const Json& object);

/// Of a string, a list or a language map: those in English, or else in no language, or else in the
/// first.
std::vector<std::string> best_texts(const Json& value);
/// The first of them.
std::string best_text(const Json& value);

}  // namespace platen::iiif::loose
