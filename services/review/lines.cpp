#include "services/review/lines.hpp"

#include <set>

#include "services/published/page.hpp"
#include "services/review/page_layouts.hpp"
#include "store/presentation/manifests.hpp"
#include "support/process/memory_claim.hpp"

namespace platen::services {
namespace {

/// The correction that has made the line what it is; null if there is none.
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

PageLines lines_of(const Context& context, const store::Page& page) {
  const indexer::PageLayout layout = layout_of(context, page);
  constexpr std::size_t bytes_a_line = 2048;
  ReplyMemory::claim(layout.lines.size() * bytes_a_line, "The list of this page's lines");
  PageLines all{.revision = page.revision};
  for (int i = 0; i < std::ssize(layout.lines); ++i) {
    const indexer::LayoutLine& line = layout.lines[i];
    all.lines.push_back({page.id, line.name, line.text, layout.place_of(i).box, line.confidence});
    if (const iiif::Correction* correction = correction_of(page, line))
      all.lines.back().original = correction->original;
  }
  return all;
}

}  // namespace

PageLines list_lines(const Context& context, const Principal& principal, std::string_view page_id) {
  return lines_of(context, permitted_page(context, principal, Action::read, page_id));
}

PageLines correct_line(const Context& context, const Principal& principal, std::string_view page_id,
                       std::string_view line_name, const LineCorrection& correction) {
  const store::Page page = permitted_page(context, principal, Action::edit, page_id);
  // Also here, since another's correction may have given the line another name.
  store::require_revision(correction.revision, page.revision, "The page");
  const indexer::PageLayout layout = layout_of(context, page);
  const int number = line_named(layout, line_name);
  const indexer::LayoutLine& line = layout.lines[number];
  const iiif::Correction* before = correction_of(page, line);

  store::LinePatch patch{page.id,
                         before ? *before
                                : iiif::Correction{layout.place_of(number).box,
                                                   number_before_removals(page, number), line.text},
                         correction.text.has_value()};
  const std::string text = one_line(correction.text.value_or(""));
  patch.correction.text = text;
  if (patch.is_corrected ? text != line.text : before != nullptr) {
    const std::string outcome =
        patch.is_corrected ? fmt::format("corrected to \"{}\"", text) : "left to the OCR";
    const std::string summary =
        fmt::format("Page {}: \"{}\" is {}", store::label_of(page), line.text, outcome);
    apply_as(context, principal,
             {store::Decide{page.book_id, summary, {patch}, {correction.revision, page.id}}});
    republish_text(context, page.id);
  }
  return lines_of(context, permitted_page(context, principal, Action::edit, page.id));
}

}  // namespace platen::services
