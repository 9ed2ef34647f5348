#include "server/api/book_json.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "server/api/description_json.hpp"
#include "server/api/shared_inputs.hpp"
#include "server/http/errors.hpp"
#include "server/schema/shared_types.hpp"
#include "services/jobs/progress.hpp"
#include "store/books/records.hpp"
#include "store/jobs/records.hpp"
#include "store/pages/leaf.hpp"
#include "store/pages/records.hpp"
#include "store/pages/side.hpp"
#include "store/pages/stored_files.hpp"
#include "store/steps/records.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

constexpr auto access_words = std::to_array<std::string_view>({"open", "clickthrough", "login"});
constexpr auto tile_statuses = std::to_array<std::string_view>({"pending", "done", "failed"});

struct StepCounts : services::StepProgress {};

void describe(Fields& out, const StepCounts& step) {
  out.name("StepProgress");
  out.add("done", step.done, "The pages that the step has done");
  out.add("failed", step.failed, "The pages for which it has failed");
  out.add("found", step.found.value_or(0), "The pages with text, or the illustrations");
}

struct PageCounts {
  store::Tally tally;
};

void describe(Fields& out, const PageCounts& counts) {
  const store::Tally& tally = counts.tally;
  out.name("Progress");
  out.add("total", tally.pages, "The number of pages");
  out.add("done", tally.of(store::tiles_step).done, "The pages that the tiles step has done");
  out.add("failed", tally.of(store::tiles_step).failed, "The pages for which it has failed");
  out.add("tiled", tally.tiled, "The pages that have stored tiles");
  out.add("tileBytes", tally.tile_bytes, "The size of those tiles");
  std::vector<services::StepProgress> steps = services::progress_by_step(tally);
  // By their pinned numbers, so that a new step's field comes last.
  std::ranges::sort(steps, {}, &services::StepProgress::id);
  for (const services::StepProgress& step : steps) {
    if (step.id != store::tiles_step)
      out.add({step.name, ""}, StepCounts{step}, "How far the step of this name has come");
  }
}

struct BookIndexing : PageCounts {
  store::JobStatus status{};
};

void describe(Fields& out, const BookIndexing& indexing) {
  out.name("BookIndexing");
  out.add("status", Word<store::job_statuses>{store::word_for(indexing.status)},
          "That of the book's jobs as a whole");
  describe(out, static_cast<const PageCounts&>(indexing));
}

struct Cover {
  std::string page_id;
};

void describe(Fields& out, const Cover& cover) {
  out.name("Cover");
  out.add("id", cover.page_id, "The page's id");
  out.add("service", out.urls().image_service(cover.page_id), "Its IIIF image service");
}

struct TextSummary {
  std::string_view source;
  int confidence = -1;
  std::int64_t words = 0;
  std::int64_t characters = 0;
  std::optional<std::string_view> excerpt;
};

void describe(Fields& out, const TextSummary& text) {
  out.name("TextSummary");
  out.add("source", text.source, "Where the text is from, as the setting text.sources names it");
  out.add("confidence", share_or_null(text.confidence), "The OCR's mean, from 0 to 1");
  out.add("words", text.words, "The number of words");
  out.add("characters", text.characters, "The number of characters");
  out.add("excerpt", text.excerpt, "Its start; null if the caller may not read the book");
}

std::optional<TextSummary> text_summary_of(const services::BookPage& listed) {
  const store::StoredText& text = listed.page.text;
  if (text.source.empty()) return std::nullopt;
  TextSummary summary{text.source, text.confidence, text.words, text.characters};
  if (listed.may_read) summary.excerpt = text.excerpt;
  return summary;
}

struct PackFile {
  std::string_view role;
  store::StoredFile file;
};

void describe(Fields& out, const PackFile& entry) {
  out.name("PackFile");
  out.add("role", entry.role, "Such as tiles, text or original_text");
  out.add("path", entry.file.path, "In the book's pack");
  out.add("bytes", entry.file.bytes, "Its size");
  out.add("sha256", entry.file.sha256, "Its hash");
}

std::vector<PackFile> files_of(const store::Page& page) {
  std::vector<PackFile> files;
  for (auto& [role, file] : page.files()) files.push_back({role, std::move(file)});
  return files;
}

struct LibraryFolder {
  std::string path;
};

// A name need not be UTF-8. Its `path` then shows a replacement character, but its `id` is exact.
void describe(Fields& out, const LibraryFolder& folder) {
  out.name("LibraryFolder");
  out.add("id", percent_encode(folder.path), "The path, percent-encoded");
  out.add("path", folder.path, "In the library");
}

struct LibraryImage : LibraryFolder {};

void describe(Fields& out, const LibraryImage& image) {
  out.name("LibraryImage");
  describe(out, static_cast<const LibraryFolder&>(image));
  out.add("service", out.urls().image_service(percent_encode(image.path)),
          "Its IIIF image service");
}

template <class Entry>
std::vector<Entry> entries_at(const std::vector<std::string>& paths) {
  std::vector<Entry> entries(paths.size());
  for (std::size_t i = 0; i < paths.size(); ++i) entries[i].path = paths[i];
  return entries;
}

}  // namespace

void add_author_and_year(Fields& out, const store::Description& book) {
  out.add("author", unless_empty(fmt::format("{}", fmt::join(book.authors, "; "))),
          "The book's authors, with semicolons between them");
  std::optional<std::variant<std::int64_t, std::string>> year;
  if (const auto number = parse_integer(book.year)) {
    year = *number;
  } else if (!book.year.empty()) {
    year = book.year;
  }
  out.add("year", year, "The book's year, or a text such as \"c. 1850\"");
}

void add_page_facts(Fields& out, const store::Page& page) {
  const store::Scan& scan = page.leaf.scan;
  out.add("id", page.id, "It lasts when the page's file is moved or renamed");
  out.add("index", page.index, "Its place in the book, from 0");
  out.add("label", unless_empty(page.number()), "Its printed number");
  out.add("type", unless_empty(page.type()), "Such as content, cover, plate or blank");
  out.add({"isSpread", "is_spread"}, page.is_spread(),
          "Whether it shows two facing pages, or is half of a pair");
  out.add({"isSpreadWith", "is_spread_with"}, unless_empty(page.spread_with()),
          "The id of the other page of its pair");
  out.add({"splitAt", "split_at"},
          unless_empty(static_cast<double>(page.decided.cut) / store::Side::whole_width),
          "Where it is split into two canvases, from 0 to 1 of its width");
  out.add({"needsTranscription", "needs_transcription"}, page.decided.needs_transcription,
          "Whether somebody has flagged it");
  out.add({"isManuallyVerified", "is_manually_verified"}, page.decided.is_verified,
          "Whether somebody has verified it");
  out.add_revision(page.revision);
  out.add("source", scan.source.text(), "Its file in the library");
  out.add("sha256", unless_empty(page.sha256), "The hash of that file, once it has been read");
  out.add("width", scan.size.width, "In pixels");
  out.add("height", scan.size.height, "In pixels");
  out.add("dpi", unless_empty(page.leaf.dpi), "Its resolution, if that is known");
  out.add("service", out.urls().image_service(page.id), "Its IIIF image service");
  out.add("status", Word<tile_statuses>{store::word_for(page.work(store::tiles_step).progress)},
          "That of its stored tiles");
}

void add_illustration_count(Fields& out, const store::Page& page) {
  out.add("illustrationCount", page.pictures.count, "The number of its illustrations");
}

void describe(Fields& out, const services::BookPage& listed) {
  out.name("Page");
  add_page_facts(out, listed.page);
  out.add("text", text_summary_of(listed), "Null until a text has been found");
  add_illustration_count(out, listed.page);
  out.add("files", files_of(listed.page), "What is stored for it");
}

void describe(Fields& out, const services::BookSummary& summary) {
  const store::Book& book = summary.book;
  const store::Description& about = book.source.description;
  const iiif::RestrictionPointer& restriction = summary.restriction;
  out.name("BookSummary");
  out.add("id", book.id, "It lasts when the book is moved or renamed");
  out.add("url", fmt::format("{}/api/books/{}", out.urls().base, book.id), "It, with its pages");
  out.add("manifest", out.urls().manifest(book.id), "Its IIIF manifest");
  out.add("title", about.title, "From its description, or else from its path");
  out.add("path", book.source.path, "Its folder or file in the library");
  out.add("kind", store::word_for(book.source.kind), "Such as folder, zip, pdf, tiff or image");
  out.add("pageCount", summary.tally.pages, "The number of its pages");
  add_author_and_year(out, about);
  out.add("doi", unless_empty(about.doi), "Its DOI");
  out.add("ark", unless_empty(about.ark), "Its ARK");
  out.add("language", unless_empty(about.language), "The language of its text");
  out.add("ocrLanguage", unless_empty(about.ocr_language), "The language that OCR is told");
  out.add("rights", unless_empty(about.rights), "Its licence or rights statement");
  out.add("attribution", unless_empty(about.attribution), "The credit that must be shown");
  out.add("viewingDirection",
          about.viewing_direction.empty() ? "left-to-right" : about.viewing_direction,
          "As IIIF names it");
  out.add("access",
          Word<access_words>{word_for(restriction ? restriction->access : iiif::Access::open)},
          "What a reader must do to read it");
  out.add("sourceIdentifier", unless_empty(about.identifier), "At the Internet Archive");
  out.add("addedAt", time_or_null(book.added_at), "When it first had pages");
  out.add("signedOffAt", time_or_null(book.signed_off_at), "When its review was ended");
  out.add("cover", Cover{summary.cover_id},
          "The page that its files name, or else the first that is no target");
  out.add("indexing", BookIndexing{{summary.tally}, summary.indexing},
          "How far the indexer has come with it");
  out.add("problemCount", std::ssize(book.source.problems) + summary.tally.failures(),
          "The number of problems with its files and pages");
  out.add("mayRead", summary.may_read, "Whether the caller may see its images and text");
  out.add("openThumbnails",
          restriction ? std::optional(restriction->open_thumbnails) : std::nullopt,
          "For a restricted book: the longest side of the images that anybody may see");
  const store::Collection& around = summary.collection;
  out.add("collection",
          around.path.empty() ? std::nullopt : std::optional(CollectionReference::to(around)),
          "The innermost that it is in; null at the top of the library");
  add_date_and_summary(out, about);
  out.add("layout", unless_empty(book.source.layout),
          "How its files are laid out, such as METS; null until it has been read again after an "
          "upgrade");
}

void describe(Fields& out, const services::BookDetails& details) {
  out.name("Book");
  describe(out, static_cast<const services::BookSummary&>(details));
  add_whole_description(out, details.book.source.description);
  out.add("problems", details.problems, "What is wrong with its files and pages");
  out.add("pages", details.pages, "All of them, in order");
}

void describe(Fields& out, const BookList& list) {
  out.name("BookList");
  out.add("books", list.books, "In the order of their paths");
  add_next(out, list.next);
}

void describe(Fields& out, const store::Problem& problem) {
  out.name("Problem");
  out.add("source", problem.source, "The file or folder in the library");
  out.add("cause", without_server_paths(problem.cause), "What is wrong with it");
}

void describe(Fields& out, const services::LibraryStatus& status) {
  out.name("LibraryStatus");
  out.add("isIndexing", status.is_indexing, "Whether this server has an indexer");
  out.add("hasWork", status.has_work, "Whether a job is queued or running");
  out.add("obstacle", unless_empty(status.obstacle), "Why the indexer cannot go on");
  out.add("pages", PageCounts{status.tally}, "How far the indexer has come");
  out.add("problems", status.problems, "The folders that cannot be read");
}

void describe(Fields& out, const FolderReply& reply) {
  out.name("FolderListing");
  out.add("folders", entries_at<LibraryFolder>(reply.listing.folders), "The folders in it");
  out.add("images", entries_at<LibraryImage>(reply.listing.images.items), "Its images");
  add_next(out, reply.next);
}

void describe(Inputs& in, services::FolderRequest& request) {
  in.parameter("folder", request.folder, "A path in the library; its top unless given");
  in.toggle("folders", request.wants_folders, "Whether to list folders too; true unless given");
  describe(in, static_cast<services::ListRequest<>&>(request));
}

}  // namespace platen::server
