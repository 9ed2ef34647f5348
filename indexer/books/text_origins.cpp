#include "indexer/books/text_origins.hpp"

#include <algorithm>
#include <map>

#include "indexer/description/file_names.hpp"
#include "indexer/text/formats/formats.hpp"
#include "store/library/names.hpp"

namespace platen::indexer {
namespace {

class TextOrigins {
 public:
  explicit TextOrigins(BookInProgress& work) : work_(&work) {}

  void count(const store::Leaf& leaf) {
    const TextOrigin origin = origin_of(leaf);
    std::vector<TextOrigin>& all = work_->reading.text_origins;
    auto same = std::ranges::find_if(all, [&](const TextOrigin& each) {
      return each.source == origin.source && each.place == origin.place;
    });
    if (same == all.end()) same = all.insert(same, origin);
    ++same->pages;
  }

 private:
  TextOrigin origin_of(const store::Leaf& leaf) {
    for (const store::TextSource& text : leaf.texts) format_of(text);
    for (const std::string& source : work_->task->text_sources) {
      for (const store::TextSource& text : leaf.texts) {
        const std::string path = text.source.text();
        if (format_of(text) == source)
          return {source, text.place < 0 ? std::string(store::folder_of(path)) : path};
      }
      if (source == "tesseract" || (source == "pdf" && is_named_as_pdf(leaf.scan.source.file)))
        return {source};
    }
    return {};
  }

  const std::string& format_of(const store::TextSource& text) {
    const auto [known, is_new] = formats_.try_emplace(text.source.text());
    if (!is_new) return known->second;
    const LibraryFile file{known->first, text.stamp,
                           text.source.member.empty() ? 0 : text.source.file.size()};
    std::string& format = known->second;
    if (work_->attempt(
            file, [&] { format = text_format_of(*work_->reader.bytes_of(file), file.path); }) &&
        format.empty())
      work_->reading.passed_over.push_back(
          {file.path, "it is named after a page, but holds no text that Platen reads"});
    return format;
  }

  BookInProgress* work_;
  std::map<std::string, std::string> formats_;  ///< By the files' paths.
};

}  // namespace

void note_text_origins(BookInProgress& work) {
  TextOrigins origins(work);
  for (const store::Leaf& leaf : work.reading.leaves) origins.count(leaf);
}

}  // namespace platen::indexer
