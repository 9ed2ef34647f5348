#pragma once

#include "indexer/context.hpp"

namespace platen::indexer {

/// Whether its text may say something of its pictures that the catalogue does not have.
bool awaits_description(const store::Page& page);

/// Records the captions, picture regions and tags in a page's text. It follows both text and
/// detection, so either may come first.
void describe_illustrations(const Context& context, const std::string& page_id);

}  // namespace platen::indexer
