#pragma once

#include <string>
#include <vector>

#include "indexer/context.hpp"

namespace platen::indexer {

/// What a check of the packs queues again, beside tiles that are missing or out of date.
struct Revival {
  bool crashed = false;
  bool cancelled = false;
};

/// Compares every pack with the catalogue and the settings, and queues what is lacking. It reads
/// the manifests, and only the stamps of other files.
void check_packs(const Context& context, const std::string& detector, Revival revival);

/// Has the book's versions follow a change of text.sources or of its language. Returns the recipe
/// that its text is to be read by.
store::TextRecipe follow_settings(const Context& context, const std::string& book_id);

/// Writes the book's manifest if that is out of date and no task is left. Returns why it could
/// not; empty if it could, or need not.
std::string seal_if_idle(const Context& context, const std::string& book_id);

/// The same for every book.
std::vector<store::Problem> seal_idle_packs(const Context& context);

}  // namespace platen::indexer
