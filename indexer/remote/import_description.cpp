#include "indexer/remote/import_description.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <sstream>

#include <fmt/format.h>
#include <toml++/toml.h>

#include "iiif/text/ocr_formats.hpp"
#include "support/io/spool.hpp"
#include "support/text/markup.hpp"
#include "support/text/strings.hpp"
#include "support/time.hpp"

namespace platen::indexer {
namespace {

using Texts = std::vector<std::string>;

struct HtmlText final : MarkupHandler {
  void open(const Tag& tag) override {
    is_hidden = tag.name == "script" || tag.name == "style";
    if (tag.name == "br" || tag.name == "p" || tag.name == "li") text += ' ';
  }
  void close(std::string_view /*name*/) override { is_hidden = false; }
  void characters(std::string_view piece) override { text += is_hidden ? "" : piece; }
  [[nodiscard]] bool has_enough() const override { return false; }

  std::string text;
  bool is_hidden = false;
};

std::string quoted(const std::string& text) {
  std::ostringstream out;
  out << toml::toml_formatter(toml::value(text), toml::format_flags::allow_unicode_strings);
  return out.str();
}

std::string line_of(const std::string& key, const Texts& values) {
  Texts items;
  for (const std::string& value : values) {
    if (const std::string text = plain_text_of(value); !text.empty()) items.push_back(quoted(text));
  }
  if (items.empty()) return "";
  return items.size() == 1 ? fmt::format("{} = {}\n", key, items.front())
                           : fmt::format("{} = [{}]\n", key, fmt::join(items, ", "));
}

/// The first four digits that stand alone.
Texts year_in(const Texts& dates) {
  constexpr std::string_view digits = "0123456789";
  const std::string date = dates.empty() ? "" : plain_text_of(dates.front());
  for (std::size_t at = 0; (at = date.find_first_of(digits, at)) != std::string::npos;) {
    const std::size_t end = std::min(date.find_first_not_of(digits, at), date.size());
    if (end - at == 4) return {date.substr(at, 4)};
    at = end;
  }
  return {};
}

/// Only a code, such as "de", tells Tesseract anything.
Texts language_in(const Texts& values) {
  const std::string first = values.empty() ? "" : values.front();
  const std::string_view code = split(first, '-').front();
  const bool is_code = code.size() >= 2 && code.size() <= 3 &&
                       std::ranges::all_of(code, [](char c) { return c >= 'a' && c <= 'z'; });
  return is_code ? Texts{first} : Texts{};
}

}  // namespace

std::string plain_text_of(const std::string& value) {
  const bool is_html = contains(value, "</") || contains(value, "/>") || contains(value, "<br");
  if (!is_html) return std::string(trim(value));
  HtmlText html;
  read_html(Spool::holding("<html><body>" + value + "</body></html>"), html);
  return std::string(trim(html.text));
}

std::string book_toml_for(const iiif::RemoteDocument& manifest, const std::string& source) {
  constexpr std::array directions{"right-to-left", "top-to-bottom", "bottom-to-top"};
  const auto listed = [&](std::initializer_list<std::string_view> labels) {
    return iiif::metadata_of(manifest, labels);
  };
  const auto first_of = [&](std::string_view label) {
    Texts values = listed({label});
    values.resize(1);
    return values;
  };
  std::string toml = line_of("title", {manifest.label});
  toml += line_of("author", listed({"author", "creator", "authors", "author(s)", "auteur", "autor",
                                    "verfasser"}));
  toml += line_of("year", year_in(listed({"year", "date", "publication date", "date issued",
                                          "published", "jahr", "erscheinungsjahr"})));
  toml += line_of("language", language_in(listed({"language"})));
  toml += line_of("doi", first_of("doi")) + line_of("ark", first_of("ark"));
  toml += line_of("rights", {manifest.rights}) + line_of("attribution", {manifest.attribution});
  if (std::ranges::count(directions, manifest.viewing_direction) > 0)
    toml += line_of("viewing_direction", {manifest.viewing_direction});

  // TOML allows a key only once.
  std::vector<std::pair<std::string, Texts>> entries;
  auto all = manifest.metadata;
  all.insert(all.end(),
             {{"Imported from", {source}}, {"Imported on", {iso_time(now()).substr(0, 10)}}});
  for (const auto& [given, values] : all) {
    const std::string label = plain_text_of(given);
    auto entry = std::ranges::find_if(
        entries, [&](const auto& each) { return equal_ignoring_case(each.first, label); });
    if (entry == entries.end()) entry = entries.insert(entry, {label, {}});
    entry->second.insert(entry->second.end(), values.begin(), values.end());
  }
  toml += "\n[metadata]\n";
  for (const auto& [label, values] : entries) {
    // Manifests list these from the keys above.
    const std::string lower = to_lower(label);
    const bool is_shown = (lower == "author" || lower == "doi" || lower == "ark") ||
                          (lower == "year" && values == year_in(values)) ||
                          (lower == "language" && values == language_in(values));
    if (!is_shown) toml += line_of(quoted(label), values);
  }
  return toml;
}

std::string scandata_for(const iiif::RemoteDocument& manifest) {
  std::string pages;
  int number = 0;
  for (const iiif::RemoteCanvas& canvas : manifest.canvases) {
    std::string label = plain_text_of(canvas.label);
    std::erase_if(label, [](unsigned char c) { return c < ' '; });
    // A dash stands for a page without a number.
    pages += fmt::format("<page leafNum=\"{}\"><pageNumber>{}</pageNumber></page>\n", ++number,
                         iiif::markup_escaped(label == "-" ? "" : label));
  }
  return "<book><pageData>\n" + pages + "</pageData></book>\n";
}

}  // namespace platen::indexer
