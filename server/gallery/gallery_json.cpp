#include "server/gallery/gallery_json.hpp"

#include "iiif/presentation/content_state.hpp"
#include "server/api/book_json.hpp"
#include "server/schema/shared_types.hpp"
#include "store/books/records.hpp"
#include "store/illustrations/records.hpp"
#include "store/pages/records.hpp"
#include "store/presentation/manifests.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

constexpr std::string_view about_featured =
    "True passes any minQuality, false keeps it out of the gallery, and null follows its quality";

std::optional<bool> featured_or_null(store::Featured featured) {
  if (featured == store::Featured::by_score) return std::nullopt;
  return featured == store::Featured::always;
}

std::string annotation_url(const iiif::Addresses& urls, const store::PlacedIllustration& found) {
  return urls.of_page(found.page.id, "illustrations") + '/' + found.illustration.id;
}

struct CitedBook {
  std::string id;
  store::Description about;
};

void describe(Fields& out, const CitedBook& book) {
  out.name("CitedBook");
  out.add("id", book.id, "The book's id");
  out.add("title", book.about.title, "Its title");
  add_author_and_year(out, book.about);
  out.add("doi", unless_empty(book.about.doi), "Its DOI");
  out.add("rights", unless_empty(book.about.rights), "Its licence or rights statement");
  out.add("attribution", unless_empty(book.about.attribution), "The credit that must be shown");
}

template <bool IsLink>
struct NoteOrLink {
  store::Remark remark;
  std::string annotation;
};

template <bool IsLink>
void describe(Fields& out, const NoteOrLink<IsLink>& entry) {
  out.name(IsLink ? "Link" : "Note");
  out.add("number", entry.remark.number, "Among the illustration's notes and links; never reused");
  out.add(IsLink ? "label" : "text", entry.remark.text, "What it says");
  if constexpr (IsLink) out.add("uri", entry.remark.uri, "Where it leads");
  out.add({"createdAt", "created_at"}, Time{entry.remark.created_at}, "When it was added");
  out.add("annotation", entry.annotation, "Its IIIF annotation");
}

template <bool IsLink>
std::vector<NoteOrLink<IsLink>> remarks_of(const store::PlacedIllustration& found,
                                           const iiif::Addresses& urls) {
  std::vector<NoteOrLink<IsLink>> entries;
  for (const store::Remark& remark : found.illustration.remarks) {
    if (remark.uri.empty() != IsLink)
      entries.push_back({remark, fmt::format("{}.{}", annotation_url(urls, found), remark.number)});
  }
  return entries;
}

struct CslDate {
  std::string year;
};

void describe(Fields& out, const CslDate& date) {
  using Parts = std::vector<std::vector<std::int64_t>>;
  const auto year = parse_integer(date.year);
  out.name("CslDate");
  out.add_if_set("date-parts", year ? std::optional(Parts{{*year}}) : std::nullopt, "The year");
  out.add_if_set("literal", year ? std::nullopt : std::optional(date.year),
                 "A year that is no plain number");
}

}  // namespace

std::string reading_url(const iiif::Addresses& urls, const store::Page& page) {
  return fmt::format("{}/mirador?book={}&canvas={}", urls.base, page.book_id, page.id);
}

std::string set_url(const iiif::Addresses& urls, std::string_view id) {
  return fmt::format("{}/api/gallery/sets/{}", urls.base, id);
}

void describe(Fields& out, const services::GalleryItem& item) {
  const auto& [page, record] = item.found;
  const store::Finding& shown = record.shown;
  const Size size = shown.box.on(page.leaf.scan.size).size();
  out.name("GalleryItem");
  out.add("id", record.id, "It is never used again");
  out.add("url", out.urls().illustration(record.id), "Its page for people, which is what is cited");
  out.add("pageId", page.id, "Its page");
  out.add("bookId", page.book_id, "Its book");
  out.add("pageNumber", page.index + 1, "The page's place in the book, from 1");
  out.add("pageLabel", store::label_of(page),
          "The page's printed number, or its place in brackets");
  out.add("detectionIndex", parse_integer(split(record.id, ':').back()).value_or(0),
          "Its number on the page, from 0");
  out.add("imageUrl", item.image.url(out.urls()), "The picture, as a canonical IIIF image URL");
  out.add("thumbnailUrl", item.thumbnail.url(out.urls()), "The same, at most 560 pixels long");
  out.add("width", size.width, "In pixels");
  out.add("height", size.height, "In pixels");
  out.add("description", shown.description, "From a caption, a model or a person; may be empty");
  out.add("type", record.type(), "Such as woodcut or map; illustration if it is not known");
  out.add("bbox", box_or_null(shown.box), "Where it is; null if it has only been described");
  out.add({"detectionSource", "detection_source"},
          Word<store::origins>{store::word_for(shown.origin)}, "Who or what has found it");
  out.add("model", unless_empty(shown.model), "The model, or the format of the OCR file");
  out.add("confidence", shown.confidence, "How sure it is that this is a picture, from 0 to 1");
  out.add({"galleryQuality", "gallery_quality"}, shown.quality,
          "From 0 to 1. Below 0.4 stand ornaments, initials, borders and stamps");
  out.add("featured", featured_or_null(record.featured()), about_featured);
  out.add("bookTitle", item.book.title, "The book's title");
  add_author_and_year(out, item.book);
}

void describe(Fields& out, const services::SimilarItem& item) {
  out.name("SimilarItem");
  describe(out, static_cast<const services::GalleryItem&>(item));
  out.add("similarity", item.similarity, "From 0.5 to 1");
}

void describe(Fields& out, const services::IllustrationDetails& details) {
  const iiif::Addresses& urls = out.urls();
  const auto& [page, record] = details.found;
  const services::Citation citation(details.found, details.book, urls);
  const std::string state =
      iiif::encoded_content_state(page.book_id, details.canvas_id, details.on_canvas, urls);
  out.name("Illustration");
  describe(out, static_cast<const services::GalleryItem&>(details));
  out.add({"galleryRationale", "gallery_rationale"}, record.shown.rationale,
          "Why it has its quality");
  out.add({"detectedAt", "detected_at"}, Time{record.detected_at}, "When it was first found");
  out.add("verified", record.is_verified(), "Whether it has a box from a model or a person");
  out.add("listed", record.is_listed(), "False if it is no longer found, and only kept as cited");
  out.add_revision(record.revision);
  out.add("edits", record.edits, "What people have decided");
  out.add("history", record.history, "The last 100 edits that have been replaced");
  out.add("book", CitedBook{page.book_id, details.book}, "Its book");
  out.add("pageUrl", reading_url(urls, page), "Where a person reads its page");
  out.add("manifest", urls.manifest(page.book_id), "Its book's IIIF manifest");
  out.add("canvas", urls.canvas(details.canvas_id), "The IIIF canvas that it is on");
  out.add("annotation", annotation_url(urls, details.found), "Its IIIF annotation");
  out.add("contentState", state, "Its region, as an encoded IIIF content state");
  out.add("contentStateUrl", urls.base + "/mirador?iiif-content=" + state, "Opens Mirador there");
  out.add("citation", citation.plain(), "As a line of text");
  out.add("bibtex", citation.bibtex(), "The citation in BibTeX");
  out.add("csl", citation.csl(), "The citation in CSL JSON");
  out.add("links", remarks_of<true>(details.found, urls), "The oldest first");
  out.add("notes", remarks_of<false>(details.found, urls), "The oldest first");
}

void describe(Fields& out, const store::Edits& edits) {
  std::optional<std::optional<bool>> featured;
  if (edits.featured) featured.emplace(featured_or_null(*edits.featured));
  out.name("IllustrationEdits");
  out.add_if_set("description", edits.description, "What it shows");
  out.add_if_set("type", edits.type, "Such as woodcut or map");
  out.add_if_set("bbox", edits.box, "Where it is");
  out.add_if_set({"galleryQuality", "gallery_quality"}, edits.quality, "From 0 to 1");
  out.add_if_set({"galleryRationale", "gallery_rationale"}, edits.rationale,
                 "Why it has that quality");
  out.add_if_set("featured", featured, about_featured);
}

void describe(Fields& out, const store::FormerEdits& former) {
  out.name("ReplacedEdits");
  out.add({"replacedAt", "replaced_at"}, Time{former.replaced_at}, "When they were replaced");
  out.add("values", former.edits, "What they were");
}

void describe(Fields& out, const services::CslItem& item) {
  out.name("CslItem");
  out.add("id", item.id, "The illustration's id");
  out.add("type", std::string_view("figure"), "Always figure");
  out.add("title", item.title, "Its description, or else its type and page");
  out.add("genre", item.genre, "Its type");
  out.add("page", item.page, "Its page's label");
  out.add("container-title", item.container_title, "Its book's title");
  out.add_if_set("author", item.authors.empty() ? std::nullopt : std::optional(item.authors),
                 "Its book's authors");
  out.add_if_set("issued", item.year.empty() ? std::nullopt : std::optional(CslDate{item.year}),
                 "Its book's year");
  out.add_if_set("DOI", unless_empty(item.doi), "Its book's DOI");
  out.add("URL", item.url, "Its page for people");
}

void describe(Fields& out, const services::CslName& name) {
  out.name("CslName");
  out.add_if_set("family", name.family, "The part before the comma");
  out.add_if_set("given", name.given, "The part after the comma");
  out.add_if_set("literal", name.literal, "A name that does not have just one comma");
}

void describe(Fields& out, const services::TypeCount& type) {
  out.name("IllustrationType");
  out.add("type", type.type, "Such as woodcut or map");
  out.add("count", type.count, "How many illustrations have it");
}

void describe(Fields& out, const services::SetSummary& set) {
  out.name("SetSummary");
  out.add("id", set.id, "It is never used again");
  out.add("url", set_url(out.urls(), set.id), "It, with its illustrations");
  out.add("manifest", out.urls().manifest(set.id), "Its IIIF manifest");
  out.add("name", set.name, "Its name");
  out.add("description", set.description, "May be empty");
  out.add_revision(set.revision);
}

void describe(Fields& out, const services::SetDetails& set) {
  out.name("IllustrationSet");
  describe(out, static_cast<const services::SetSummary&>(set));
  out.add("items", set.items, "Those of its illustrations that the caller may see, in order");
}

void describe(Fields& out, const GalleryList& list) {
  out.name("GalleryList");
  out.add("items", list.listing.items, "Drawn ones first, and then by confidence");
  out.add("total", list.listing.total, "How many pass the filters");
  add_next(out, list.next);
}

void describe(Fields& out, const TypeList& list) {
  out.name("IllustrationTypeList");
  out.add("types", list.types, "Those that are in use");
}

void describe(Fields& out, const SimilarList& list) {
  out.name("SimilarList");
  out.add("items", list.items, "The most alike first");
}

void describe(Fields& out, const PageIllustrationList& list) {
  out.name("PageIllustrationList");
  out.add("items", list.items, "Also those that are kept out of the gallery");
}

void describe(Fields& out, const SetList& list) {
  out.name("SetList");
  out.add("sets", list.sets, "In the order of their ids");
  add_next(out, list.next);
}

}  // namespace platen::server
