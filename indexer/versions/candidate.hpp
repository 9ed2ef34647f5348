#pragma once

#include <functional>

#include "indexer/context.hpp"

namespace platen::indexer {

/// What has come of making a version of a book's pack.
struct Candidate {
  std::uint32_t number = 0;
  bool is_finished = false;  ///< False if a page failed in a way that trying again may mend.
  std::vector<store::Problem> problems;
  std::int64_t with_text = 0;  ///< Pages.
  std::int64_t emptied = 0;    ///< Pages that have text in the active version, and none in this.
};

/// Makes a version beside the active one, with its pages in worker processes. An unfinished one
/// with the same recipes is taken up again. `show` is given the pages that are done, and their
/// total.
Candidate make_candidate(const Context& context, const std::string& book_id,
                         const store::PackVersion& wanted, bool keeps_text,
                         const std::function<void(std::int64_t, std::int64_t)>& show);

/// Switches what is served, and then brings the search index, captions and articles up to date.
void switch_version(const Context& context, const store::ActivateVersion& change);

}  // namespace platen::indexer
