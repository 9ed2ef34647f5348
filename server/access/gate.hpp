#pragma once

#include <functional>

#include "indexer/books/left_out_leaves.hpp"
#include "indexer/context.hpp"
#include "indexer/description/live_access.hpp"
#include "server/access/operator_access.hpp"
#include "server/access/passes.hpp"

namespace platen::server {

/// Knows who may see what. A book is as closed as the stricter of two says: the catalogue, and its
/// TOML file as it is now. Thread-safe.
class Gate {
 public:
  Gate(const indexer::Context& context, const OperatorAccess& operators, bool is_indexing);

  [[nodiscard]] const Passes& passes() const { return passes_; }
  /// Never touches the library. A genuine cookie or token costs one look-up in the catalogue, to
  /// see whether its holder has logged out.
  [[nodiscard]] Reader reader_of(const Request& request) const;

  /// By the catalogue alone. Never waits.
  [[nodiscard]] iiif::RestrictionPointer as_catalogued(const store::Book& book) const;

  // These may wait for the disk.
  iiif::RestrictionPointer of_book(const store::Book& book);
  /// `book_id` is empty for a file that is in no book yet. Throws Fault::not_found if it is left
  /// out, and as `require_present`.
  iiif::RestrictionPointer of_source(const std::string& book_id, const store::PageSource& source);
  /// Whether the book's scandata leaves this leaf out, so that nobody may see it.
  bool is_left_out(const store::PageSource& source);
  /// Where no indexer will withdraw a page, throws Fault::gone if its file has been removed.
  void require_present(const store::Book& book, const store::PageSource& source) const;

  /// Gets the books to leave out, and returns the ids of those that it shows.
  using List = std::function<std::vector<std::string>(const store::HiddenBooks&)>;
  /// Runs `list`, and again while it shows a book that the catalogue does not yet know as closed.
  void filter(const Reader& reader, const List& list);

 private:
  [[nodiscard]] indexer::AccessRule rule_of(const store::Book& book) const;
  /// With what the library's files say at this moment.
  indexer::AccessRule rule_now(const store::Book& book);
  [[nodiscard]] iiif::RestrictionPointer restriction_by(const indexer::AccessRule& rule) const;
  [[nodiscard]] std::optional<store::Book> book(const std::string& id) const;
  /// The book that a file is, or that its folder is.
  [[nodiscard]] std::optional<store::Book> book_around(const std::string& file) const;

  Settings::Access settings_;
  const store::Catalogue* catalogue_;
  const OperatorAccess* operators_;
  Passes passes_;
  /// For the books that it has. In a bucket, a list of books would take requests for each.
  bool trusts_catalogue_;
  indexer::LiveAccess live_;
  indexer::LeftOutLeaves left_out_;
  const store::Library* unwatched_library_ = nullptr;  ///< Null if some indexer follows it.
};

/// Throws Fault::unauthorised, with the address that lets a reader in.
[[noreturn]] void refuse(const iiif::Restriction& restriction, std::string_view base);

}  // namespace platen::server
