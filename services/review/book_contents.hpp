#pragma once

#include <string>
#include <vector>

#include "services/review/articles.hpp"
#include "store/contents/entries.hpp"

namespace platen::services {

/// A book with its pages and its table of contents, all as they are at one moment. The services for
/// articles work on one, so making it asks the policy.
class BookContents {
 public:
  /// `article_id` may be empty. With Action::read, that article is in the table even if the latest
  /// run has not found it.
  BookContents(const Context& context, const Principal& principal, Action action,
               std::string_view book_id, std::string_view article_id = {});
  BookContents(const BookContents&) = delete;
  BookContents& operator=(const BookContents&) = delete;

  /// That of `article_id`. Throws Fault::not_found, or Fault::gone if it is no longer listed.
  [[nodiscard]] const store::ContentsEntry& named_entry() const;
  [[nodiscard]] Article article(const store::ContentsEntry& entry) const;
  [[nodiscard]] PageReference page_reference(std::size_t index) const;

  store::Book book;
  std::vector<store::Page> pages;
  store::Contents contents;
  std::vector<store::ContentsEntry> table;  ///< Points into `contents`.
  std::uint64_t review_revision = 0;

 private:
  std::string named_id_;
  std::int64_t named_number_ = 0;
};

}  // namespace platen::services
