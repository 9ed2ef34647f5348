#include "server/review/article_json.hpp"

#include <array>

#include "server/schema/shared_types.hpp"
#include "store/contents/records.hpp"

namespace platen::server {
namespace {

constexpr double longest_title = 500;
constexpr auto image_kinds = std::to_array<std::string_view>({"illustration", "plate"});
constexpr std::string_view about_line = "The name of a line on that page; its top unless given";

struct StartOfArticle {
  services::PageReference page;
  store::Place place;
};

void describe(Fields& out, const StartOfArticle& start) {
  out.name("ArticleStart");
  server::describe(out, start.page);
  out.add("line", start.place.line, "Its place among the page's lines, from 0");
  out.add("bbox", box_or_null(start.place.box), "Where that line is");
}

struct Evidence {
  std::vector<std::string> start;
  std::vector<std::string> end;
};

void describe(Fields& out, const Evidence& evidence) {
  out.name("Evidence");
  out.add("start", evidence.start, "Why it starts where it does");
  out.add("end", evidence.end, "Why it ends where it does");
}

}  // namespace

void describe(Fields& out, const services::PageReference& page) {
  out.name("PageReference");
  out.add("pageId", page.id, "The page's id");
  out.add("pageIndex", page.index, "Its place in the book, from 0");
  out.add("pageLabel", page.label, "Its printed number, or its place in brackets");
}

void describe(Fields& out, const services::ArticleArea& area) {
  out.name("ArticleArea");
  describe(out, area.page);
  out.add("bbox", box_or_null(area.box), "The part of the page; null for all of it");
}

void describe(Fields& out, const services::Article& article) {
  const std::string url =
      fmt::format("{}/api/books/{}/articles/{}", out.urls().base, article.book_id, article.id);
  std::optional<std::string> range;
  if (article.kind != store::BoundaryKind::advertisement)
    range = out.urls().range(article.book_id, std::to_string(article.number));
  out.name("Article");
  out.add("id", article.id, "It lasts when the article is found again, and is never reused");
  out.add("title", article.title, "Its headline, or the title that a person has given");
  out.add("kind", Word<store::boundary_kinds>{store::word_for(article.kind)},
          "An article has the kind work");
  out.add("issue", unless_empty(article.issue_id), "The id of the issue that it is in");
  out.add("parent", unless_empty(article.parent_id),
          "The id of the entry that it lies directly in");
  out.add("depth", article.depth, "The number of entries that it lies in");
  out.add("position", article.position, "Its place in the whole table of contents, from 0");
  out.add("isGiven", !article.areas.empty(), "Whether the book's files give it");
  out.add("areas", article.areas, "What a given entry covers, in reading order; otherwise empty");
  out.add("start", StartOfArticle{article.first_page, article.start},
          "Its first line, or a given entry's first area");
  out.add("end", article.last_page, "Its last page");
  out.add({"isManuallyVerified", "is_manually_verified"}, article.is_verified,
          "If true, no run changes its title, start or end");
  out.add_revision(article.revision);
  out.add("evidence", Evidence{article.start_evidence, article.end_evidence}, "For people");
  out.add("url", url, "It, with its text and images");
  out.add("textUrl", url + "/text", "Its text alone");
  out.add("range", range, "Its IIIF range; null for an advertisement");
}

void describe(Fields& out, const services::ArticleDetails& details) {
  out.name("ArticleDetails");
  describe(out, static_cast<const services::Article&>(details));
  out.add("text", details.text, "With a line for each printed line");
  out.add("pages", details.pages, "Those that it is on");
  out.add("images", details.images, "Its illustrations and plates");
}

void describe(Fields& out, const services::ArticlePage& page) {
  out.name("ArticlePage");
  describe(out, page.page);
  out.add("imageUrl", page.image.url(out.urls()), "The whole page");
}

void describe(Fields& out, const services::ArticleImage& image) {
  std::optional<std::string> url;
  std::optional<std::optional<PageBox>> box;
  if (image.illustration_id) {
    url = out.urls().illustration(*image.illustration_id);
    box.emplace(box_or_null(image.box));
  }
  out.name("ArticleImage");
  out.add("kind", Word<image_kinds>{image.illustration_id ? "illustration" : "plate"},
          "A plate is a whole page");
  out.add("imageUrl", image.image.url(out.urls()), "The picture");
  describe(out, image.page);
  out.add_if_set("id", image.illustration_id, "The illustration's id");
  out.add_if_set("url", url, "The illustration's page for people");
  out.add_if_set("bbox", box, "Where the illustration is");
}

void describe(Fields& out, const services::ArticleList& list) {
  out.name("ArticleList");
  out.add("articles", list.articles, "In reading order");
  out.add("issues", list.issues, "In reading order");
  out.add("advertisements", list.advertisements, "In reading order");
  out.add("run", list.run, "The run that has found them; null before the first");
  out.add_revision(list.revision);
}

void describe(Fields& out, const services::ArticlesRun& run) {
  out.name("ArticlesRun");
  out.add("file", run.file, "Its results, in the book's pack");
  out.add("sha256", run.sha256, "The hash of that file");
  out.add("manifestSha256", run.manifest_sha256, "The hash of the pack's manifest that it read");
  out.add("acceptedAt", Time{run.accepted_at}, "When its results were entered");
}

void describe(Inputs& in, services::NewArticle& article) {
  in.body("NewArticle");
  in.required_field("pageId", article.page_id, "The page on which it starts", any_id);
  in.field("line", article.line, about_line, any_id);
  in.field("title", article.title, "That line's words unless given", {1, longest_title});
  in.revision(article.revision);
}

void describe(Inputs& in, services::ArticleEdit& edit) {
  in.body("ArticlePatch");
  in.field("title", edit.title, "Null brings back the title that was found", up_to(longest_title));
  in.field("pageId", edit.page_id, "The page to which its start moves", any_id);
  in.field("line", edit.line, about_line, any_id);
  in.field({"isManuallyVerified", "is_manually_verified"}, edit.is_verified,
           "If true, no run changes its title, start or end");
  in.revision(edit.revision);
}

}  // namespace platen::server
