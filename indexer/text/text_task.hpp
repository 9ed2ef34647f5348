#pragma once

#include <memory>
#include <string>
#include <vector>

#include "indexer/text/engines/engine.hpp"
#include "indexer/text/recipe.hpp"
#include "indexer/text/whole_book.hpp"
#include "indexer/worker/source_reader.hpp"
#include "store/pages/records.hpp"
#include "store/state_folder.hpp"
#include "support/concurrency/lru_cache.hpp"

namespace platen::indexer {

/// Stores a page's text from the first source that has any.
struct TextTask {
  store::Page page;
  TextRecipe recipe;
  std::vector<store::PageSource> other_sources;  ///< Of a few pages of the book.
};

struct TextResult {
  store::StoredText text;  ///< Durable in the pack.
  std::string problem;     ///< With the sources that were passed over.
  bool is_damage = true;   ///< False if trying again may help.
};

class TextMaker {
 public:
  TextMaker(SourceReader& sources, store::PageOpener& opener, store::StateFolder state)
      : sources_(&sources), opener_(&opener), state_(std::move(state)) {}

  /// Throws Fault::changed if a file is away, or is not as the catalogue has it.
  TextResult run(const TextTask& task);

 private:
  /// What is known of a file for a whole book.
  struct BookFile {
    std::string format;
    std::string failure;
    std::optional<WholeBookText> text;
    store::StoredFile copy;
  };

  std::string format_of(const store::TextSource& source);
  std::shared_ptr<BookFile> book_file(const store::LocatedPage& place);
  // Each leaves `text` alone if its source has nothing for the page.
  void import(const TextTask& task, const store::TextSource& source, std::string_view format,
              store::StoredText& text);
  void read_text_layer(const store::Page& page, store::StoredText& text);
  void recognise(const TextTask& task, store::StoredText& text);
  void keep(const store::Page& page, const iiif::PageText& found, store::StoredText& text) const;

  SourceReader* sources_;
  store::PageOpener* opener_;
  store::StateFolder state_;
  LruCache<BookFile> book_files_{4};
  std::unique_ptr<OcrEngine> engine_;
};

}  // namespace platen::indexer
