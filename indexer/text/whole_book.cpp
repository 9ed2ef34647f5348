#include "indexer/text/whole_book.hpp"

#include <algorithm>

#include "indexer/books/text_sources.hpp"
#include "indexer/text/formats/formats.hpp"

namespace platen::indexer {

WholeBookText::WholeBookText(const ByteSource& source, std::string_view format,
                             const std::filesystem::path& scratch_folder)
    : spool_(Spool::in(scratch_folder)) {
  read_pages(source, format, [&](const ImportedPage& page) {
    const std::string json = iiif::to_json(page.text);
    by_stem_.emplace(stem_key(page.image_name), pages_.size());
    pages_.push_back({spool_.size(), json.size(), page.units_an_inch});
    spool_.append(json);
    return true;
  });
}

std::optional<std::size_t> WholeBookText::place_named(const store::PageSource& image) const {
  const std::string stem = stem_key(image.member.empty() ? image.file : image.member);
  if (image.number > 0 || by_stem_.count(stem) != 1) return std::nullopt;
  return by_stem_.find(stem)->second;
}

std::optional<ImportedPage> WholeBookText::find(
    const store::PageSource& image, std::size_t place,
    std::span<const store::PageSource> other_images) const {
  const auto named = place_named(image);
  const bool has_names = std::ranges::any_of(
      other_images, [&](const auto& other) { return place_named(other).has_value(); });
  if (!named && (has_names || place >= pages_.size())) return std::nullopt;
  const Kept& kept = pages_[named.value_or(place)];
  return ImportedPage{"", iiif::page_text_from_json(spool_.read(kept.offset, kept.size)),
                      kept.units_an_inch};
}

}  // namespace platen::indexer
