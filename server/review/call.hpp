#pragma once

#include "indexer/articles/layout.hpp"
#include "server/api/revision.hpp"
#include "server/routing/route.hpp"
#include "store/contents/entries.hpp"

namespace platen::server {

/// The book that the path names, with its table of contents.
struct Volume {
  /// With `recalls`, the article that the path names is there even if the latest run has not found
  /// it.
  explicit Volume(const Call& call, bool recalls = false);
  Volume(const Volume&) = delete;
  Volume& operator=(const Volume&) = delete;

  /// The article that the path names. Throws Fault::not_found, or Fault::gone for one that is no
  /// longer listed.
  [[nodiscard]] const store::Entry& named_entry() const;

  store::Book book;
  std::vector<store::Page> pages;
  store::Contents contents;
  std::vector<store::Entry> table;
  std::uint64_t review_revision = 0;

 private:
  std::string named_id_;
  std::int64_t named_number_ = 0;
};

/// Of `pages`, those from `first` to `last`, with their running heads marked.
std::vector<indexer::PageLayout> sheets_of(const Call& call, const std::vector<store::Page>& pages,
                                           std::size_t first, std::size_t last);
indexer::PageLayout sheet_of(const Call& call, const store::Page& page);
/// By the name of its annotation. Throws Fault::not_found.
int line_named(const indexer::PageLayout& sheet, std::string_view name);

/// On one line, with single spaces.
std::string one_line(std::string_view text);

Json article_json(const Call& call, const Volume& volume, const store::Entry& entry);

// GET
Response show_review_page(const Call& call);
Response list_awaiting(const Call& call);
Response show_review(const Call& call);
Response list_versions(const Call& call);
Response list_decisions(const Call& call);
Response list_articles(const Call& call);
Response export_article(const Call& call);
Response export_article_text(const Call& call);
Response show_page(const Call& call);
Response list_lines(const Call& call);

// The operator's.
Response sign_off(const Call& call);
Response undo_decision(const Call& call);
Response split_article(const Call& call);
Response edit_article(const Call& call);
Response merge_article(const Call& call);
Response edit_page(const Call& call);
Response correct_line(const Call& call);

}  // namespace platen::server
