#pragma once

#include "indexer/context.hpp"
#include "indexer/description/live_access.hpp"
#include "indexer/live/described_access.hpp"
#include "indexer/live/left_out_leaves.hpp"

namespace platen::services {

/// Finds the restriction that holds for a book or a file, which the policy then judges. A book is
/// as closed as the stricter of two says: the catalogue, and its TOML file as it is now. Without a
/// library, the catalogue alone decides. Thread-safe.
class BookRestrictions {
 public:
  /// `is_library_watched` is false if no indexer will notice that a file has been removed.
  BookRestrictions(const indexer::Context& context, bool is_library_watched);

  /// By the catalogue alone. Never waits.
  [[nodiscard]] iiif::RestrictionPointer as_catalogued(const store::Book& book) const;
  /// That of a book whose description gives only this word for its access.
  [[nodiscard]] iiif::RestrictionPointer for_access(std::string_view word) const;

  // These may wait for the disk.
  iiif::RestrictionPointer of_book(const store::Book& book);
  /// `book_id` is empty for a file that is in no book yet. Throws Fault::not_found if it is left
  /// out, and as `require_present`.
  iiif::RestrictionPointer of_source(const std::string& book_id, const store::PageSource& source);
  /// Whether the book's scandata or pages.csv leaves this leaf out, so that nobody may see it.
  bool is_left_out(const store::PageSource& source);
  /// Where no indexer will withdraw a page, throws Fault::gone if its file has been removed.
  void require_present(const store::Book& book, const store::PageSource& source) const;

 private:
  [[nodiscard]] indexer::AccessRule rule_of(const store::Book& book) const;
  /// With what the library's files say at this moment.
  indexer::AccessRule rule_now(const store::Book& book);
  [[nodiscard]] iiif::RestrictionPointer restriction_by(const indexer::AccessRule& rule) const;
  [[nodiscard]] std::optional<store::Book> book(const std::string& id) const;
  /// The book that has this source as a page, or as another form of one.
  [[nodiscard]] std::optional<store::Book> book_showing(const store::PageSource& source) const;
  /// The book that a file is, or whose folders it lies in.
  [[nodiscard]] std::optional<store::Book> book_around(const std::string& file) const;

  Settings::Access settings_;
  const store::Catalogue* catalogue_;
  /// Whether the catalogue alone decides for the books that it has. In a remote library, reading
  /// their TOML files would take requests for each book in a list.
  bool trusts_catalogue_;
  // All four are null without a library.
  std::unique_ptr<indexer::NotableFolders> folders_;
  std::unique_ptr<indexer::DescribedAccess> described_;
  std::unique_ptr<indexer::LiveAccess> live_;
  std::unique_ptr<indexer::LeftOutLeaves> left_out_;
  const store::Library* unwatched_library_ = nullptr;  ///< Null if some indexer follows it.
};

}  // namespace platen::services
