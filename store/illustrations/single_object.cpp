#include "store/illustrations/single_object.hpp"

#include <algorithm>
#include <array>

#include "store/books/tables.hpp"
#include "store/illustrations/merge.hpp"
#include "store/illustrations/wording.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

constexpr auto type_labels =
    std::to_array<std::string_view>({"type", "genre", "format", "medium", "technique"});

/// Catalogues name types in the plural, as in "Maps".
std::string picture_type_in(std::string_view text) {
  for (std::string& term : search_terms(text)) {
    if (term.ends_with('s')) term.pop_back();
    if (std::string type = known_type_in(term); !type.empty() && !is_decoration(type)) return type;
  }
  return "";
}

std::string type_of_object(const Description& about) {
  std::string words;
  for (const auto& [label, values] : about.metadata) {
    const std::vector<std::string> terms = search_terms(label);
    if (std::ranges::find_first_of(terms, type_labels) == terms.end()) continue;
    for (const std::string& value : values) words.append(value).append(" ");
  }
  // "Map of Kent" is a map, but "Drawing room" is no drawing.
  if (const auto title = search_terms(about.title); title.size() > 1 && title[1] == "of")
    words += title[0];
  const std::string type = picture_type_in(words);
  return type.empty() ? "photograph" : type;
}

}  // namespace

bool is_single_object(const Snapshot& now, std::string_view book_id) {
  const auto book = find_book(now, book_id);
  return book && book->source.kind == BookKind::image;
}

Finding single_object_finding() {
  return {.model = std::string(builtin_model),
          .box = {0, 0, 1, 1},
          .confidence = 1,
          .quality = 0.8,
          .rationale = "The whole image is an object of its own."};
}

bool describe_single_object(PageIllustrations& records, const Description& about) {
  const Finding whole = single_object_finding();
  bool has_changed = false;
  for (Illustration& record : records.all) {
    const auto own = std::ranges::find(record.findings, whole.rationale, &Finding::rationale);
    if (own == record.findings.end()) continue;
    Finding described = *own;
    described.description = tidy_description(about.title);
    described.type = type_of_object(about);
    if (described == *own) continue;
    *own = std::move(described);
    has_changed = true;
    settle(record);
  }
  return has_changed;
}

}  // namespace platen::store
