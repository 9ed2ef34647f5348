#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/books/crops.hpp"

// Reading a book's articles, issues and advertisements, which are all called articles here. All
// throw as `permitted_book`, and Fault::gone for an article that has been merged away or hidden.
namespace platen::services {

struct PageReference {
  std::string id;
  std::uint32_t index = 0;
  std::string label;
};

struct ArticleArea {
  PageReference page;
  PageBox box;  ///< Empty for the whole page.
};

struct Article {
  std::string id;
  std::string book_id;
  std::uint32_t number = 0;  ///< In its book. It also names its IIIF range.
  std::string title;
  store::BoundaryKind kind{};
  std::string issue_id;  ///< Empty outside an issue.
  store::Place start;
  PageReference first_page;
  PageReference last_page;
  bool is_verified = false;
  std::uint64_t revision = 0;
  std::vector<std::string> start_evidence;
  std::vector<std::string> end_evidence;
  std::size_t position = 0;  ///< In the table of contents, from 0.
  std::string parent_id;     ///< Empty if it lies in no other entry.
  int depth = 0;
  std::vector<ArticleArea> areas;  ///< Empty unless the book's files give it.
};

/// The run of the articles step that has found them.
struct ArticlesRun {
  std::string file;  ///< In the pack.
  std::string sha256;
  std::string manifest_sha256;
  Moment accepted_at = 0;
};

/// Each list is in reading order.
struct ArticleList {
  std::vector<Article> articles;
  std::vector<Article> issues;
  std::vector<Article> advertisements;
  std::optional<ArticlesRun> run;
  std::uint64_t revision = 0;  ///< Of the book's review.
};

ArticleList list_articles(const Context& context, const Principal& principal,
                          std::string_view book_id);

struct ArticlePage {
  PageReference page;
  Crop image;
};

struct ArticleImage : ArticlePage {
  std::optional<std::string> illustration_id;  ///< Nothing for a plate as a whole.
  PageBox box;
};

struct ArticleDetails : Article {
  std::string text;
  std::vector<ArticlePage> pages;
  std::vector<ArticleImage> images;
};

/// It also answers for an article that only an earlier run has found, since it may be cited.
ArticleDetails article_details(const Context& context, const Principal& principal,
                               std::string_view book_id, std::string_view article_id);

}  // namespace platen::services
