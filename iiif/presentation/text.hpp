#pragma once

#include <string>
#include <vector>

namespace platen::iiif {

/// Plain text in one language.
struct Text {
  std::string language;  ///< A BCP 47 tag; empty if the language is unknown or does not matter.
  std::string text;

  bool operator==(const Text&) const = default;
};

/// The values of one field, in any number of languages. The first value's language is the one that
/// is used where only one can be shown.
using Texts = std::vector<Text>;

}  // namespace platen::iiif
