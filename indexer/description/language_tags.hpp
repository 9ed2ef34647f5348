#pragma once

#include <string>
#include <string_view>

namespace platen::indexer {

/// The BCP 47 tag for a tag, a MARC code such as "ger", or a name such as "German" or "Deutsch".
/// Empty for anything else.
std::string language_tag_of(std::string_view given);

/// As `language_tag_of`, but only for the code of a language that exists. So it tells the "de" of
/// `title.de` from another word.
std::string known_language_tag(std::string_view code);

}  // namespace platen::indexer
