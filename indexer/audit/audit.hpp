#pragma once

#include <functional>
#include <string>
#include <vector>

#include "indexer/books/read_book.hpp"
#include "indexer/context.hpp"

namespace platen::indexer {

/// What Platen would make of one book.
struct AuditedBook {
  BookReading reading;
  std::vector<store::Problem> remarks;  ///< Such as gaps in its numbering.
};

/// What an audit has found beside the books.
struct AuditRest {
  std::vector<DeliveredCollection> collections;
  std::vector<store::Problem> problems;  ///< Of folders, and of files that belong to no one book.
  std::vector<store::Problem> passed_over;
  std::int64_t checksums_compared = 0;
};

/// Reads the library as a first scan would, and visits its books folder by folder. It uses no
/// catalogue, and of the state folder only the scratch space.
AuditRest audit_library(const Context& context, bool compares_checksums,
                        const std::function<void(const AuditedBook&)>& visit);

}  // namespace platen::indexer
