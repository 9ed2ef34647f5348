#include "indexer/illustrations/describe.hpp"

#include "indexer/illustrations/captions.hpp"
#include "store/illustrations/tables.hpp"
#include "store/illustrations/wording.hpp"
#include "store/pages/tables.hpp"
#include "store/published/text.hpp"

namespace platen::indexer {
namespace {

store::Finding finding_for(const iiif::Picture& picture, Size page, const std::string& format) {
  store::Finding finding{.origin = store::Origin::ocr_tag,
                         .description = store::tidy_description(picture.description),
                         .type = store::known_type_in(picture.type),
                         .confidence = 0.5};
  if (!picture.box.empty()) {
    finding.box = PageBox::of(picture.box, page);
    finding.model = format;
  }
  const bool is_speck = !finding.box.empty() && finding.box.area() < 0.01;
  finding.quality = store::is_decoration(finding.type) || is_speck ? 0.2 : 0.5;
  finding.rationale = finding.box.empty() ? "The page's text describes it; nothing has seen it."
                                          : "The OCR file marks it; nothing has scored it.";
  return finding;
}

}  // namespace

void describe_illustrations(const Context& context, const std::string& page_id) {
  store::Page page;
  store::PageIllustrations records;
  context.catalogue->read([&](const store::Snapshot& now) {
    page = store::find_page(now, page_id).value_or(store::Page{});
    records = store::illustrations_of(now, page_id);
  });
  if (records.all.empty() && page.text.pictures == 0) return;
  if (page.text.file.path.empty() && page.pictures.described_from.empty()) return;
  const auto text = store::published_text_of(context.state, page);
  if (!text) return;

  store::DescribeIllustrations change{page_id, page.text.file.sha256};
  const auto add_caption = [&](const PageBox& box, double quality) {
    if (box.empty()) return;
    const bool may_have_one = quality >= store::moderate_quality;
    change.captions.emplace_back(
        box, may_have_one ? store::tidy_description(caption_of(box.on(text->size), *text)) : "");
  };
  for (const store::Illustration& record : records.all)
    add_caption(record.shown.box, record.shown.quality);
  for (const iiif::Picture& picture : text->pictures) {
    store::Finding finding = finding_for(picture, text->size, page.text.source);
    // A file may mark one picture at several levels.
    const bool is_repeated = std::ranges::any_of(change.findings, [&](const store::Finding& other) {
      return other.box.overlap(finding.box) > 0.7;
    });
    if (is_repeated || (finding.box.empty() && !picture.box.empty())) continue;
    add_caption(finding.box, finding.quality);
    change.findings.push_back(std::move(finding));
  }
  context.catalogue->apply({std::move(change)});
}

void describe_where_due(const Context& context, const std::string& book_id) {
  for (const store::Page& page : context.catalogue->read(
           [&](const store::Snapshot& now) { return store::pages_of(now, book_id); })) {
    if ((page.pictures.count > 0 || page.text.pictures > 0) &&
        page.pictures.described_from != page.text.file.sha256)
      describe_illustrations(context, page.id);
  }
}

}  // namespace platen::indexer
