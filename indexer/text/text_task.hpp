#pragma once

#include <span>
#include <string>
#include <vector>

#include "indexer/text/recipe.hpp"
#include "indexer/worker/worker_tools.hpp"

namespace platen::indexer {

/// What reading a page's text needs to know of its book.
struct TextOptions {
  static constexpr std::size_t sample_size = 3;

  TextRecipe recipe;
  /// Of the book's first pages. They show whether a file for the whole book names its images.
  std::vector<store::PageSource> other_sources;

  static TextOptions of(TextRecipe recipe, std::span<const store::Page> pages_of_book);
};

struct TextResult {
  store::StoredText text;  ///< Durable in the pack.
  std::string problem;     ///< With the sources that were passed over.
  bool is_damage = true;   ///< False if trying again may help.
};

/// Stores a page's text from the first of the recipe's sources that has any.
struct TextTask {
  static constexpr std::string_view routine = "read a page's text";
  using Result = TextResult;

  store::Page page;
  TextOptions options;
};

/// Throws Fault::changed if a file is away, or is not as the catalogue has it.
TextResult run_task(const TextTask& task, WorkerTools& tools);

}  // namespace platen::indexer
