#pragma once

#include <optional>
#include <string>

#include "services/review/articles.hpp"

// Deciding where articles start. All need Action::edit, are logged, and throw as those of
// articles.hpp. A `revision` other than 0 that is no longer current is Fault::stale. To move, split
// or merge an entry that the book's files give is Fault::conflict.
namespace platen::services {

/// What is absent stays as it is.
struct ArticleEdit {
  std::optional<std::string> title;  ///< Empty brings back the title that was found.
  std::optional<std::string> page_id;
  std::optional<std::string> line;  ///< A line's name on that page. Without it, the page's top.
  std::optional<bool> is_verified;
  std::uint64_t revision = 0;
};

struct NewArticle {
  std::string page_id;
  std::optional<std::string> line;   ///< A line's name. Without it, the page's top.
  std::optional<std::string> title;  ///< Without it, the line's words.
  std::uint64_t revision = 0;        ///< Of the book's review.
};

Article start_article(const Context& context, const Principal& principal, std::string_view book_id,
                      const NewArticle& article);

/// Throws Fault::conflict if the new start would pass another article's.
Article edit_article(const Context& context, const Principal& principal, std::string_view book_id,
                     std::string_view article_id, const ArticleEdit& edit);

/// Joins it to the one before. Throws Fault::conflict if an advertisement is in the way.
ArticleList merge_article(const Context& context, const Principal& principal,
                          std::string_view book_id, std::string_view article_id,
                          std::uint64_t revision);

/// Takes a given entry out of the contents. The entries inside it stay. Throws Fault::conflict for
/// any other article, whose text would go to the one before.
ArticleList hide_article(const Context& context, const Principal& principal,
                         std::string_view book_id, std::string_view article_id,
                         std::uint64_t revision);

}  // namespace platen::services
