// The operator's routes for issues and works.

#include <fmt/format.h>

#include "server/review/call.hpp"

namespace platen::server {
namespace {

using store::BoundaryKind;
using store::MarkField;

constexpr std::size_t longest_title = 500;

struct Start {
  store::Place place;
  std::size_t page = 0;
  std::string words;
};

/// Without a line, the top of the page.
Start start_in(const Call& call, const Volume& volume, const Body& body) {
  const store::Page page = call.holdings->page(body.required_text("pageId"));
  if (page.book_id != volume.book.id)
    fail(Fault::bad_request, "The field pageId names a page of another book.");
  const indexer::PageLayout sheet = sheet_of(call, page);
  const int line =
      body.find("line") ? line_named(sheet, body.required_text("line")) : sheet.first_line();
  return {sheet.place_of(line), page.index,
          line < std::ssize(sheet.lines) ? sheet.lines[line].text : "[Untitled]"};
}

std::string said(const Volume& volume, const Start& start) {
  return fmt::format("at \"{}\" on page {}", start.words,
                     store::label_of(volume.pages.at(start.page)));
}

void require_between_neighbours(const Volume& volume, const store::Entry& entry,
                                const Start& start) {
  const auto position_of = [](const store::Entry& other) {
    return std::pair(other.first_page, other.mark->place().line);
  };
  const std::pair wanted(start.page, start.place.line);
  for (const store::Entry& other : volume.table) {
    const bool passes = &other < &entry ? wanted < position_of(other) : wanted > position_of(other);
    if (&other != &entry && passes && other.mark->kind() != BoundaryKind::advertisement &&
        entry.mark->kind() != BoundaryKind::issue)
      fail(Fault::conflict, "That would pass the start of \"{}\": move or merge that first.",
           other.mark->title());
  }
}

Response decide(const Call& call, const store::Decide& change,
                const std::function<const store::Entry&(const Volume&)>& shown, int status = 200) {
  call.apply(change);
  const Volume now(call);
  const store::Entry& entry = shown(now);
  return revised_response(article_json(call, now, entry), entry.mark->revision, status);
}

}  // namespace

Response split_article(const Call& call) {
  const Volume volume(call);
  const Body body(*call.request, {"pageId", "line", "title", "revision"});
  const Start start = start_in(call, volume, body);
  const std::string title =
      body.find("title") ? one_line(body.required_text("title", longest_title)) : start.words;
  store::MarkPatch patch{
      0, {MarkField::place, MarkField::title, MarkField::is_shown}, {start.place, title, true}};
  for (const store::Entry& entry : volume.table) {
    if (entry.mark->kind() == BoundaryKind::advertisement &&
        entry.mark->place().is_same_line(start.place))
      patch.number = entry.mark->number;
  }
  const auto started = [&](const Volume& now) -> const store::Entry& {
    const auto entry = std::ranges::find_if(now.table, [&](const store::Entry& each) {
      return each.mark->kind() == BoundaryKind::work &&
             each.mark->place().is_same_line(start.place);
    });
    if (entry == now.table.end()) fail(Fault::gone, "The new article has been changed already.");
    return *entry;
  };
  return decide(call,
                {volume.book.id,
                 fmt::format("\"{}\" starts {}", title, said(volume, start)),
                 {patch},
                 {revision_seen(*call.request, &body)}},
                started, 201);
}

Response edit_article(const Call& call) {
  const Volume volume(call);
  const store::Entry& entry = volume.named_entry();
  const Body body(*call.request, {"title", "pageId", "line", "is_manually_verified", "revision"});
  store::MarkPatch patch{entry.mark->number};
  std::vector<std::string> deeds;
  if (body.find("title")) {
    const std::string title = one_line(body.text("title", longest_title).value_or(""));
    patch.fields.push_back(MarkField::title);
    if (!title.empty()) patch.values.title = title;
    deeds.push_back(
        fmt::format("renamed \"{}\"", patch.values.title.value_or(entry.mark->found.title)));
  }
  if (body.find("pageId") || body.find("line")) {
    const Start start = start_in(call, volume, body);
    require_between_neighbours(volume, entry, start);
    patch.fields.push_back(MarkField::place);
    patch.values.place = start.place;
    deeds.push_back("moved to start " + said(volume, start));
  }
  if (const auto is_verified = body.flag("is_manually_verified")) {
    patch.fields.push_back(MarkField::is_verified);
    patch.values.is_verified = *is_verified;
    deeds.emplace_back(*is_verified ? "verified" : "no longer verified");
  }
  return decide(call,
                {volume.book.id,
                 fmt::format("\"{}\" is {}", entry.mark->title(), fmt::join(deeds, ", ")),
                 {patch},
                 {revision_seen(*call.request, &body), "", entry.mark->number}},
                [&](const Volume& now) -> const store::Entry& { return now.named_entry(); });
}

Response merge_article(const Call& call) {
  const Volume volume(call);
  const store::Entry& entry = volume.named_entry();
  const bool is_issue = entry.mark->kind() == BoundaryKind::issue;
  std::string summary = fmt::format("\"{}\" is taken out of the contents", entry.mark->title());
  const auto hiding = [](const store::Entry& hidden) {
    return store::MarkPatch{hidden.mark->number, {MarkField::is_shown}, {.is_shown = false}};
  };
  std::vector<store::Patch> patches{hiding(entry)};
  for (const store::Entry* earlier = &entry; earlier != volume.table.data();) {
    --earlier;
    const BoundaryKind kind = earlier->mark->kind();
    if (is_issue != (kind == BoundaryKind::issue)) {
      if (is_issue) continue;
      break;
    }
    if (kind == BoundaryKind::advertisement && entry.mark->kind() == BoundaryKind::work) {
      // A work passes over whole pages of them. Any other would become part of its text.
      if (store::belongs_to_works(volume.pages[earlier->first_page].type()))
        fail(Fault::conflict,
             "The advertisement \"{}\" stands between them: merge that first, or make its page an "
             "advertisement.",
             earlier->mark->title());
      patches.emplace_back(hiding(*earlier));
      continue;
    }
    summary =
        fmt::format(R"("{}" is merged into "{}")", entry.mark->title(), earlier->mark->title());
    break;
  }
  call.apply(store::Decide{volume.book.id,
                           summary,
                           patches,
                           {revision_seen(*call.request, nullptr), "", entry.mark->number}});
  return list_articles(call);
}

}  // namespace platen::server
