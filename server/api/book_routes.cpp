#include "server/api/book_routes.hpp"

#include <fmt/format.h>

#include "iiif/presentation/addresses.hpp"
#include "server/api/json.hpp"
#include "server/routing/groups.hpp"
#include "services/presentation/manifests.hpp"
#include "store/books/records.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/tables.hpp"
#include "store/jobs/records.hpp"
#include "store/jobs/tables.hpp"
#include "store/pages/leaf.hpp"
#include "store/pages/records.hpp"
#include "store/pages/side.hpp"
#include "store/pages/stored_files.hpp"
#include "store/pages/tables.hpp"
#include "store/steps/records.hpp"
#include "support/error.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using store::Book;
using store::Page;
using store::Snapshot;

std::string service_of(const Page& page, std::string_view base) {
  return fmt::format("{}/iiif/3/{}", base, page.id);
}

Json tally_json(const store::Tally& tally) {
  const auto step_json = [&](store::StepId step, std::int64_t found) {
    return Json{{"done", tally.of(step).done}, {"failed", tally.of(step).failed}, {"found", found}};
  };
  return {{"total", tally.pages},
          {"done", tally.of(store::tiles_step).done},
          {"failed", tally.of(store::tiles_step).failed},
          {"tiled", tally.tiled},
          {"tileBytes", tally.tile_bytes},
          {"text", step_json(store::text_step, tally.with_text)},
          {"illustrations", step_json(store::illustrations_step, tally.illustrations)}};
}

Json indexing_json(const Snapshot& snapshot, const Book& book, const store::Tally& tally) {
  using Status = store::JobStatus;
  Status status = tally.failures() > 0 ? Status::failed : Status::done;
  if (tally.left(store::tiles_step) > 0) status = Status::cancelled;
  for (const store::Job& job : store::open_jobs_of(snapshot, book.id)) {
    if (status != Status::running) status = job.status();
  }
  Json json{{"status", store::word_for(status)}};
  json.update(tally_json(tally));
  return json;
}

Json book_json(const Snapshot& snapshot, const Book& book, const Page& cover,
               std::string_view base) {
  const store::Description& about = book.source.description;
  const store::Tally tally = store::tally_of(snapshot, book.id);
  const auto year = parse_integer(about.year);
  return {{"id", book.id},
          {"url", fmt::format("{}/api/books/{}", base, book.id)},
          {"manifest", iiif::Addresses{std::string(base)}.manifest(book.id)},
          {"title", about.title},
          {"path", book.source.path},
          {"kind", store::word_for(book.source.kind)},
          {"pageCount", tally.pages},
          {"author", or_null(fmt::format("{}", fmt::join(about.authors, "; ")))},
          {"year", year ? Json(*year) : or_null(about.year)},
          {"doi", or_null(about.doi)},
          {"ark", or_null(about.ark)},
          {"language", or_null(about.language)},
          {"ocrLanguage", or_null(about.ocr_language)},
          {"rights", or_null(about.rights)},
          {"attribution", or_null(about.attribution)},
          {"viewingDirection",
           about.viewing_direction.empty() ? "left-to-right" : about.viewing_direction},
          {"access", about.access.empty() ? "open" : about.access},
          {"sourceIdentifier", or_null(about.identifier)},
          {"addedAt", time_or_null(book.added_at)},
          {"signedOffAt", time_or_null(book.signed_off_at)},
          {"cover", {{"id", cover.id}, {"service", service_of(cover, base)}}},
          {"indexing", indexing_json(snapshot, book, tally)},
          {"problemCount", std::ssize(book.source.problems) + tally.failures()}};
}

Json text_json(const store::StoredText& text) {
  if (text.source.empty()) return {};
  return {{"source", text.source},
          {"confidence", text.confidence < 0 ? Json() : Json(text.confidence / 100.0)},
          {"words", text.words},
          {"characters", text.characters},
          {"excerpt", text.excerpt}};
}

}  // namespace

Json page_json(const Page& page, std::string_view base) {
  Json files = Json::array();
  for (const auto& [role, file] : page.files()) {
    files.push_back(
        {{"role", role}, {"path", file.path}, {"bytes", file.bytes}, {"sha256", file.sha256}});
  }
  const store::Scan& scan = page.leaf.scan;
  return {{"id", page.id},
          {"index", page.index},
          {"label", or_null(page.number())},
          {"type", or_null(page.type())},
          {"is_spread", page.is_spread()},
          {"is_spread_with", or_null(page.spread_with())},
          {"split_at", or_null(static_cast<double>(page.decided.cut) / store::Side::whole_width)},
          {"needs_transcription", page.decided.needs_transcription},
          {"is_manually_verified", page.decided.is_verified},
          {"revision", page.revision},
          {"source", scan.source.text()},
          {"sha256", or_null(page.sha256)},
          {"width", scan.size.width},
          {"height", scan.size.height},
          {"dpi", or_null(page.leaf.dpi)},
          {"service", service_of(page, base)},
          {"status", store::word_for(page.work(store::tiles_step).progress)},
          {"text", text_json(page.text)},
          {"illustrationCount", page.pictures.count},
          {"files", std::move(files)}};
}

namespace {

/// As it holds now, and for this caller.
void add_access(Json& book, const Call& call, const iiif::RestrictionPointer& restriction) {
  book["access"] = word_for(restriction ? restriction->access : iiif::Access::open);
  book["mayRead"] = services::may(call.principal, services::Action::read, restriction);
  book["openThumbnails"] = restriction ? Json(restriction->open_thumbnails) : Json();
}

Response list_books(const Call& call) {
  const Request& request = *call.request;
  const std::string& base = call.urls.base;
  const std::int64_t limit = limit_of(request);
  const std::optional<std::string> after = request.parameter("after");
  Json books = Json::array();
  Json next;
  std::vector<Book> listed;
  call.read([&](const Snapshot& snapshot) {
    const auto add = [&](const Book& book) {
      const std::vector<Page> first = store::pages_of(snapshot, book.id, 1);
      if (first.empty()) return true;
      if (std::cmp_equal(books.size(), limit)) {
        next = fmt::format("{}/api/books?limit={}&after={}", base, limit,
                           percent_encode(listed.back().source.path));
        return false;
      }
      books.push_back(book_json(snapshot, book, first.front(), base));
      listed.push_back(book);
      return true;
    };
    store::each_book(snapshot, add, after);
  });
  for (std::size_t i = 0; i < listed.size(); ++i)
    add_access(books[i], call, services::restriction_of(*call.context, listed[i]));
  return json_response({{"books", std::move(books)}, {"next", next}});
}

Response show_book(const Call& call) {
  constexpr std::uint64_t bytes_a_page = 8192;
  services::claim_memory_for_pages(*call.context, call.ids.at(0), bytes_a_page);
  const std::string& base = call.urls.base;
  return json_response(call.read([&](const Snapshot& snapshot) {
    const Book book = store::listed_book(snapshot, call.ids.at(0));
    call.holdings->background->note_reader(book.id);
    const std::vector<Page> pages = store::pages_of(snapshot, book.id);
    Json json = book_json(snapshot, book, pages.front(), base);
    add_access(json, call, call.restriction);
    json["metadata"] = Json::array();
    for (const auto& [label, values] : book.source.description.metadata) {
      json["metadata"].push_back({{"label", label}, {"values", values}});
    }
    std::vector<store::Problem> problems = book.source.problems;
    Json listed = Json::array();
    for (const Page& page : pages) {
      listed.push_back(page_json(page, base));
      if (Json& text = listed.back()["text"]; !text.is_null() && !call.may_read())
        text["excerpt"] = nullptr;
      for (const store::Work& work : page.works) {
        const auto task = store::find_task(snapshot, work.task);
        if (task && task->state == store::TaskState::failed)
          problems.push_back({page.leaf.scan.source.text(), task->cause});
      }
    }
    if (const std::string cause = store::contents_of(snapshot, book.id).run.problem; !cause.empty())
      problems.push_back({book.source.path, cause});
    json["problems"] = problems_json(problems);
    json["pages"] = std::move(listed);
    return json;
  }));
}

Response show_library(const Call& call) {
  const services::BackgroundWork& background = *call.holdings->background;
  std::string obstacle = background.obstacle();
  // The cause may name folders of the server.
  if (!services::may(call.principal, services::Action::administer) && !obstacle.empty())
    obstacle = "the server's log has the cause";
  return json_response(call.read([&](const Snapshot& snapshot) {
    bool has_work = false;
    store::each_open_job(snapshot, [&](const store::Job&) { return !(has_work = true); });
    return Json{{"isIndexing", background.is_indexing()},
                {"hasWork", has_work},
                {"obstacle", or_null(obstacle)},
                {"pages", tally_json(store::tally_of(snapshot, store::library_tally))},
                {"problems", problems_json(store::catalogue_state_of(snapshot).problems)}};
  }));
}

using enum Guard;

constexpr auto routes = std::to_array<Route>({
    {"GET", "/api/library", anybody, show_library, "The totals, and the state of the indexer"},
    {"GET", "/api/images", anybody, list_images, "The files of a folder",
     "folder folders limit after"},
    {"GET", "/api/books", filtered, list_books, "The books", "limit after"},
    {"GET", "/api/books/{bookId}", described, show_book, "A book with its pages"},
    {"GET", "/api/books/{bookId}/thumbnails", described, list_thumbnails,
     "A thumbnail for each page", "size min max square"},
});

}  // namespace

RouteGroup book_routes() {
  return {"books", routes};
}

}  // namespace platen::server
