// The review of a book as a whole: what needs a look, its log and versions, and signing it off.

#include "indexer/steps/list.hpp"
#include "server/api/book_routes.hpp"
#include "server/review/call.hpp"
#include "store/books/records.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/contents/changes.hpp"
#include "store/contents/records.hpp"
#include "store/contents/tables.hpp"
#include "store/jobs/records.hpp"
#include "store/jobs/tables.hpp"
#include "store/packs/versions.hpp"
#include "store/pages/records.hpp"
#include "store/pages/tables.hpp"
#include "store/review/changes.hpp"
#include "store/review/records.hpp"
#include "store/review/tables.hpp"
#include "store/steps/records.hpp"
#include "store/versions/records.hpp"
#include "store/versions/tables.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using store::Snapshot;

constexpr int low_confidence = 70;

/// The gravest first. `usual_words` is the median of the book's pages that have any.
std::vector<std::string> reasons_to_look(const Snapshot& catalogue, const store::Page& page,
                                         double usual_words) {
  std::vector<std::string> reasons;
  if (page.decided.needs_transcription) reasons.emplace_back("Flagged for transcription");
  if (page.decided.is_verified) return reasons;
  for (const indexer::Step* step : indexer::automatic_page_steps()) {
    const auto task = store::find_task(catalogue, page.work(step->id).task);
    if (task && task->state == store::TaskState::failed)
      reasons.push_back(fmt::format("The {} step failed: {}", step->name, task->cause));
  }
  const std::string type = page.type();
  if (type == "plate" || type == "blank" || type == "cover") return reasons;
  if (page.text.confidence >= 0 && page.text.confidence < low_confidence)
    reasons.push_back(fmt::format("Low confidence: {}%", page.text.confidence));
  if (page.work(store::text_step).progress == store::Progress::done &&
      static_cast<double>(page.text.words) < std::max(usual_words / 5, 1.0))
    reasons.push_back(
        fmt::format("Little text: {} word{}", page.text.words, page.text.words == 1 ? "" : "s"));
  if (page.shows_two_pages() && page.decided.cut == 0 && !page.decided.is_spread)
    reasons.emplace_back("It seems to show two pages");
  return reasons;
}

/// Whether the page has been withdrawn, or has gone to another book.
bool is_absent(const Snapshot& catalogue, const std::string& book_id, std::string_view page_id) {
  auto page = store::find_page(catalogue, page_id);
  while (page && !page->successor.empty()) page = store::find_page(catalogue, page->successor);
  return page && (page->is_withdrawn() || page->book_id != book_id);
}

/// Whether it changes the mark, or quotes its title, as a merge into it does.
bool concerns(const store::Decision& decision, const store::Mark& mark) {
  return contains(decision.summary, '"' + mark.title() + '"') ||
         contains(decision.summary, '"' + mark.found.title + '"') ||
         std::ranges::any_of(decision.done, [&](const store::Patch& patch) {
           const auto* own = std::get_if<store::MarkPatch>(&patch);
           return own && own->number == mark.number;
         });
}

/// A summary quotes its page, so only the operator gets those of pages that are gone.
std::vector<store::Decision> log_for(const Call& call, const std::string& book_id,
                                     std::int64_t limit, std::int64_t after) {
  const bool is_operator = services::may(call.principal, services::Action::administer);
  return call.read([&](const Snapshot& now) {
    std::vector<store::Decision> log = store::decisions_of(now, book_id, limit, after);
    if (is_operator) return log;
    std::vector<store::Mark> absent = store::contents_of(now, book_id).marks;
    std::erase_if(absent, [&](const store::Mark& mark) {
      return !is_absent(now, book_id, mark.place().page_id);
    });
    for (store::Decision& decision : log) {
      if (std::ranges::any_of(absent, std::bind_front(concerns, std::cref(decision))) ||
          std::ranges::any_of(decision.done, [&](const store::Patch& patch) {
            return is_absent(now, book_id, store::page_of(patch));
          }))
        decision.summary = "A decision about a page that is no longer in this book";
    }
    return log;
  });
}

Json decision_json(const store::Decision& decision) {
  return {{"id", decision.number},
          {"time", iso_time(decision.time)},
          {"summary", decision.summary},
          {"undoes", or_null(decision.undoes)},
          {"undoneBy", or_null(decision.undone_by)}};
}

}  // namespace

Response show_review_page(const Call& call) {
  std::ignore = call.holdings->book(call.ids.at(0));
  return call.dependencies->web_files->respond(*call.request, "review.html")
      .value_or(Response::text(404, "The page is missing."));
}

Response list_awaiting(const Call& call) {
  const std::int64_t limit = limit_of(*call.request);
  Json books = Json::array();
  Json next;
  std::string last_path;
  call.read([&](const Snapshot& now) {
    store::each_book(
        now,
        [&](const store::Book& book) {
          const store::Tally tally = store::tally_of(now, book.id);
          if (book.signed_off_at != 0 || tally.pages == 0 || tally.left(store::text_step) > 0)
            return true;
          if (std::cmp_equal(books.size(), limit)) {
            next = fmt::format("{}/api/review?limit={}&after={}", call.urls.base, limit,
                               percent_encode(last_path));
            return false;
          }
          last_path = book.source.path;
          books.push_back({{"id", book.id},
                           {"title", book.source.description.title},
                           {"path", last_path},
                           {"pageCount", tally.pages},
                           {"url", call.urls.base + "/review/" + book.id}});
          return true;
        },
        call.request->parameter("after"));
  });
  return json_response({{"books", std::move(books)}, {"next", next}});
}

Response show_review(const Call& call) {
  std::uint64_t revision = 0;
  Json review = call.read([&](const Snapshot& now) {
    const store::Book book = store::listed_book(now, call.ids.at(0));
    revision = store::review_revision(now, book.id);
    const std::vector<store::Page> pages = store::pages_of(now, book.id);
    std::vector<double> words;
    for (const store::Page& page : pages) {
      if (page.text.words > 0) words.push_back(static_cast<double>(page.text.words));
    }
    const double usual_words = indexer::median_of(words);
    Json first = Json::array();
    Json rest = Json::array();
    for (const store::Page& page : pages) {
      Json json = page_json(page, call.urls.base);
      json.erase("files");
      json.erase("text");
      json["reasons"] = reasons_to_look(now, page, usual_words);
      (json["reasons"].empty() ? rest : first).push_back(std::move(json));
    }
    first.insert(first.end(), rest.begin(), rest.end());
    return Json{{"id", book.id},
                {"title", book.source.description.title},
                {"version", store::versions_of(now, book.id).active},
                {"signedOffAt", time_or_null(book.signed_off_at)},
                {"pages", std::move(first)}};
  });
  return revised_response(std::move(review), revision);
}

Response sign_off(const Call& call) {
  const store::Book book = call.holdings->book(call.ids.at(0));
  const Body body(*call.request, {"signed_off", "revision"});
  const auto is_signed = body.flag("signed_off");
  if (!is_signed) fail(Fault::bad_request, "The field signed_off is needed.");
  if (*is_signed != (book.signed_off_at != 0)) {
    call.apply(
        store::Decide{book.id,
                      *is_signed ? "The book is signed off" : "The book is open for review again",
                      {store::SignOffPatch{*is_signed ? now() : 0}},
                      {revision_seen(*call.request, &body)}});
    if (!*is_signed) call.apply(store::RequestArticles{book.id});
  }
  return show_review(call);
}

Response list_versions(const Call& call) {
  Json list = Json::array();
  call.read([&](const Snapshot& now) {
    const std::string book_id = store::listed_book(now, call.ids.at(0)).id;
    const store::PackVersions versions = store::versions_of(now, book_id);
    for (const store::PackVersion& version : versions.all) {
      list.push_back(
          {{"number", version.number},
           {"status", store::word_for(versions.status_of(version))},
           {"description", version.description},
           {"createdAt", time_or_null(version.created_at)},
           {"manifestSha256", or_null(store::manifest_hash_of(now, book_id, version.number))},
           {"supersededBy", or_null(version.superseded_by)}});
    }
  });
  return json_response({{"versions", std::move(list)}});
}

Response list_decisions(const Call& call) {
  const std::string book_id = call.holdings->book(call.ids.at(0)).id;
  const std::int64_t limit = limit_of(*call.request);
  const std::int64_t after =
      parse_integer(call.request->parameter("after").value_or("0")).value_or(-1);
  if (after < 0) fail(Fault::bad_request, "The parameter after must be the id of a decision.");
  Json list = Json::array();
  Json next;
  for (const store::Decision& decision : log_for(call, book_id, limit, after)) {
    list.push_back(decision_json(decision));
    next = decision.number == 1
               ? Json()
               : Json(fmt::format("{}/api/books/{}/decisions?limit={}&after={}", call.urls.base,
                                  book_id, limit, decision.number));
  }
  return json_response({{"decisions", std::move(list)}, {"next", next}});
}

Response undo_decision(const Call& call) {
  const std::string book_id = call.holdings->book(call.ids.at(0)).id;
  const indexer::Context& context = call.holdings->context;
  const auto undone = static_cast<std::uint64_t>(
      std::max<std::int64_t>(parse_integer(call.ids.at(1)).value_or(0), 0));
  const std::uint64_t number = context.catalogue->apply(
      {store::UndoDecision{book_id, undone, {revision_seen(*call.request, nullptr)}}});
  const store::Decision decision = call.read([&](const Snapshot& now) {
    return store::find_decision(now, book_id, number).value_or(store::Decision{});
  });
  for (const store::Patch& patch : decision.done) {
    if (const auto* line = std::get_if<store::LinePatch>(&patch))
      context.search->update_page(call.holdings->page(line->page_id).id);
  }
  return json_response(decision_json(decision));
}

}  // namespace platen::server
