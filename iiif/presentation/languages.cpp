#include "iiif/presentation/languages.hpp"

#include <algorithm>

#include "iiif/text/ocr_formats.hpp"
#include "support/text/strings.hpp"

namespace platen::iiif {
namespace {

void write_tagged(PresentationWriter& json, std::string_view key, const Text& value) {
  if (value.language.empty()) {
    json.text(key, value.text);
    return;
  }
  json.object(key, [&] {
    json.text("@value", value.text);
    json.text("@language", value.language);
  });
}

void write_language_map(PresentationWriter& json, const Texts& texts) {
  std::vector<std::string_view> written;
  for (const Text& first : texts) {
    if (std::ranges::count(written, first.language) > 0) continue;
    written.emplace_back(first.language);
    json.array(first.language.empty() ? "none" : first.language, [&] {
      for (const auto& [language, text] : texts) {
        if (language == first.language) json.text("", text);
      }
    });
  }
}

}  // namespace

void write_texts(PresentationWriter& json, std::string_view key, const Texts& texts) {
  if (!json.is_v2) {
    json.object(key, [&] { write_language_map(json, texts); });
  } else if (texts.size() == 1) {
    write_tagged(json, key, texts.front());
  } else {
    json.array(key, [&] {
      for (const Text& value : texts) write_tagged(json, "", value);
    });
  }
}

void write_values(PresentationWriter& json, std::string_view key, Texts texts) {
  for (Text& value : texts) {
    if (contains(value.text, "<")) value.text = "<span>" + markup_escaped(value.text) + "</span>";
  }
  write_texts(json, key, texts);
}

}  // namespace platen::iiif
