#pragma once

#include <string>

#include "services/listing.hpp"
#include "services/permitted.hpp"

// A book's log of decisions. Both throw as `permitted_book`.
namespace platen::services {

struct LogEntry {
  std::uint64_t number = 0;
  Moment time = 0;
  std::string summary;
  std::string author;  ///< Empty if it is not known, or if the principal may not edit the book.
  std::uint64_t undoes = 0;
  std::uint64_t undone_by = 0;
};

struct DecisionLog : Listing<LogEntry, std::int64_t> {
  std::string book_id;
};

/// The latest first.
DecisionLog list_decisions(const Context& context, const Principal& principal,
                           std::string_view book_id, const ListRequest<std::int64_t>& part);

/// Returns the new entry that undoes it. Throws Fault::conflict if a later decision has changed the
/// same thing, and Fault::stale if `revision` is neither 0 nor the review's.
LogEntry undo_decision(const Context& context, const Principal& principal, std::string_view book_id,
                       std::uint64_t number, std::uint64_t revision);

}  // namespace platen::services
