#pragma once

#include <string>
#include <vector>

#include "indexer/articles/layout.hpp"
#include "services/context.hpp"

// The lines of published pages in reading order, as the articles step sees them. This is for the
// services of the review, which have asked the policy.
namespace platen::services {

/// A page's lines, all of which count as text.
indexer::PageLayout unmarked_layout_of(const Context& context, const store::Page& page);
/// Of `pages`, those from `first` to `last`, with their running heads marked.
std::vector<indexer::PageLayout> layouts_of(const Context& context,
                                            const std::vector<store::Page>& pages,
                                            std::size_t first, std::size_t last);
indexer::PageLayout layout_of(const Context& context, const store::Page& page);

/// The number of the line whose annotation has this name. Throws Fault::not_found.
int line_named(const indexer::PageLayout& layout, std::string_view name);

/// The text on one line, with single spaces.
std::string one_line(std::string_view text);

}  // namespace platen::services
