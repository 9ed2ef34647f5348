// A page's lines in reading order, and correcting them.

#include <set>

#include "server/review/call.hpp"
#include "support/process/memory_claim.hpp"

namespace platen::server {
namespace {

constexpr std::size_t longest_line = 2000;

/// The one that has made the line what it is; null if there is none.
const iiif::Correction* correction_of(const store::Page& page, const indexer::LayoutLine& line) {
  const bool is_known = line.correction >= 0 && line.correction < std::ssize(page.corrections);
  return is_known ? &page.corrections[line.correction] : nullptr;
}

int number_before_removals(const store::Page& page, int number) {
  std::multiset<int> removed;
  for (const iiif::Correction& correction : page.corrections) {
    if (correction.text.empty()) removed.insert(correction.line);
  }
  for (const int line : removed) number += line <= number ? 1 : 0;
  return number;
}

}  // namespace

Response list_lines(const Call& call) {
  const store::Page page = call.holdings->page(call.ids.at(0));
  const indexer::PageLayout sheet = sheet_of(call, page);
  constexpr std::size_t bytes_a_line = 2048;
  ReplyMemory::claim(sheet.lines.size() * bytes_a_line, "The list of this page's lines");
  Json lines = Json::array();
  for (int i = 0; i < std::ssize(sheet.lines); ++i) {
    const indexer::LayoutLine& line = sheet.lines[i];
    const iiif::Correction* correction = correction_of(page, line);
    lines.push_back({{"name", line.name},
                     {"text", line.text},
                     {"bbox", box_json(sheet.place_of(i).box)},
                     {"confidence", line.confidence < 0 ? Json() : Json(line.confidence / 100.0)},
                     {"original", correction ? Json(correction->original) : Json()},
                     {"annotation", call.urls.of_page(page.id, "lines") + '/' + line.name}});
  }
  return revised_response({{"lines", std::move(lines)}}, page.revision);
}

Response correct_line(const Call& call) {
  const store::Page page = call.holdings->page(call.ids.at(0));
  const Body body(*call.request, {"text", "revision"});
  if (!body.find("text")) fail(Fault::bad_request, "The field text is needed.");
  const std::uint64_t revision = revision_seen(*call.request, &body);
  // Also here, since another's correction may have given the line another name.
  store::require_revision(revision, page.revision, "The page");
  const indexer::PageLayout sheet = sheet_of(call, page);
  const int number = line_named(sheet, call.ids.at(1));
  const indexer::LayoutLine& line = sheet.lines[number];
  const iiif::Correction* before = correction_of(page, line);

  store::LinePatch patch{page.id,
                         before ? *before
                                : iiif::Correction{sheet.place_of(number).box,
                                                   number_before_removals(page, number), line.text},
                         !body.find("text")->is_null()};
  const std::string text = one_line(body.text("text", longest_line).value_or(""));
  patch.correction.text = text;
  if (patch.is_corrected ? text != line.text : before != nullptr) {
    const std::string deed =
        patch.is_corrected ? fmt::format("corrected to \"{}\"", text) : "left to the OCR";
    call.apply(
        store::Decide{page.book_id,
                      fmt::format("Page {}: \"{}\" is {}", store::label_of(page), line.text, deed),
                      {patch},
                      {revision, page.id}});
    call.holdings->context.search->update_page(page.id);
  }
  return list_lines(call);
}

}  // namespace platen::server
