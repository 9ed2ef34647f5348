#pragma once

#include "indexer/context.hpp"

namespace platen::indexer {

/// Records the captions, picture regions and tags in a page's text. It follows both text and
/// detection, so either may come first.
void describe_illustrations(const Context& context, const std::string& page_id);

/// Calls `describe_illustrations` for each page of the book whose text may say something of its
/// pictures that the catalogue lacks.
void describe_where_due(const Context& context, const std::string& book_id);

}  // namespace platen::indexer
