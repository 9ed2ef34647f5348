#pragma once

#include <string>
#include <vector>

#include "services/listing.hpp"
#include "services/permitted.hpp"

// The review of a book as a whole. All throw as `permitted_book`.
namespace platen::services {

struct AwaitingBook {
  std::string id;
  std::string title;
  std::string path;
  std::int64_t page_count = 0;
};

/// The books whose text has been read, and that nobody has signed off.
Listing<AwaitingBook> list_awaiting_review(const Context& context, const Principal& principal,
                                           const ListRequest<>& part);

struct ReviewedPage {
  store::Page page;
  std::vector<std::string> reasons;  ///< Why it is doubtful, the gravest first.
};

struct BookReview {
  store::Book book;
  std::uint32_t version = 0;        ///< The active one of its pack.
  std::vector<ReviewedPage> pages;  ///< The doubtful ones first.
  std::uint64_t revision = 0;       ///< Grows with every decision in the book.
};

BookReview book_review(const Context& context, const Principal& principal,
                       std::string_view book_id);

struct SignOff {
  bool is_signed_off = false;
  std::uint64_t revision = 0;  ///< If not 0 and not the review's: Fault::stale.
};

BookReview sign_off(const Context& context, const Principal& principal, std::string_view book_id,
                    const SignOff& decision);

struct VersionSummary {
  store::PackVersion version;
  store::VersionStatus status{};
  std::string manifest_sha256;  ///< Empty until it is sealed.
};

/// The versions of the book's pack, the oldest first.
std::vector<VersionSummary> list_book_versions(const Context& context, const Principal& principal,
                                               std::string_view book_id);

}  // namespace platen::services
