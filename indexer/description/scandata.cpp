#include "indexer/description/scandata.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/description/xml.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

struct Note {
  std::string label;
  std::string type;
  int dpi = 0;
  bool is_left_out = false;
  store::Hand hand = store::Hand::unknown;
};

using Notes = std::map<std::int64_t, Note>;

int dpi_in(const XmlElement& element) {
  const std::int64_t dpi =
      parse_integer(element.text("ppi")).value_or(parse_integer(element.text("dpi")).value_or(0));
  return dpi >= 10 && dpi <= 100'000 ? static_cast<int>(dpi) : 0;
}

Notes read_notes(const XmlElement& book) {
  const auto general = book.all("bookData");
  const int usual_dpi = general.empty() ? 0 : dpi_in(general.front());
  Notes notes;
  for (const XmlElement& page : book.all("page")) {
    const auto leaf = parse_integer(page.attribute("leafNum"));
    if (!leaf) continue;
    const std::string type = to_lower(page.text("pageType"));
    const std::string is_shown = to_lower(page.text("addToAccessFormats"));
    notes[*leaf] = {page.text("pageNumber"), type, dpi_in(page) > 0 ? dpi_in(page) : usual_dpi,
                    is_shown == "false" || (is_shown.empty() && type == "delete")};
    const std::string side = to_lower(page.text("handSide"));
    if (side == "left") notes[*leaf].hand = store::Hand::left;
    if (side == "right") notes[*leaf].hand = store::Hand::right;
  }
  for (const XmlElement& assertion : book.all("assertion")) {
    const auto note = notes.find(parse_integer(assertion.text("leafNum")).value_or(-1));
    if (note != notes.end() && note->second.label.empty())
      note->second.label = assertion.text("pageNum");
  }
  return notes;
}

/// The number that a file's stem ends in, as in ITEM_0012.jp2; -1 if there is none.
std::int64_t leaf_number(const store::PageSource& source) {
  if (source.number > 0) return -1;
  const std::string_view stem = store::stem_of(source.member.empty() ? source.file : source.member);
  return parse_integer(stem.substr(stem.find_last_not_of("0123456789") + 1)).value_or(-1);
}

/// For each leaf its note, or null.
std::vector<const Note*> match(const Notes& notes, const std::vector<store::Leaf>& leaves) {
  std::vector<const Note*> by_number;
  std::set<const Note*> used;
  for (const store::Leaf& leaf : leaves) {
    const auto found = notes.find(leaf_number(leaf.scan.source));
    const bool is_first = found != notes.end() && used.insert(&found->second).second;
    by_number.push_back(is_first ? &found->second : nullptr);
  }
  if (used.size() == leaves.size()) return by_number;

  // Renamed files go by their order. A PDF has lost the leaves that are left out already.
  std::vector<const Note*> in_order;
  for (const auto& [number, note] : notes) in_order.push_back(&note);
  if (in_order.size() == leaves.size()) return in_order;
  if (2 * used.size() > leaves.size()) return by_number;
  std::erase_if(in_order, [](const Note* note) { return note->is_left_out; });
  if (in_order.size() == leaves.size()) return in_order;
  fail(Fault::damaged_file,
       "its {} leaves match the book's {} images neither by number nor by count", notes.size(),
       leaves.size());
}

}  // namespace

bool apply_scandata(std::string_view xml, std::vector<store::Leaf>& leaves) {
  const XmlDocument document(xml);
  const Notes notes = read_notes(document.root());
  const std::vector<const Note*> matched = match(notes, leaves);
  std::vector<store::Leaf> shown;
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    const Note* note = matched[i];
    if (note && note->is_left_out) continue;
    store::Leaf& leaf = shown.emplace_back(std::move(leaves[i]));
    if (!note) continue;
    if (!note->label.empty()) leaf.label = note->label;
    leaf.type = note->type;
    leaf.hand = note->hand;
    // A camera writes 72 into its files whatever the page's size. A PDF's follows from its
    // geometry.
    const bool is_measured = store::extension_of(leaf.scan.source.file) == "pdf";
    if (note->dpi > 0 && !is_measured) leaf.dpi = note->dpi;
  }
  leaves = std::move(shown);
  return equal_ignoring_case(document.root().text("page-progression"), "rl");
}

}  // namespace platen::indexer
