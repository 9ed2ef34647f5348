#include "indexer/text/whole_book.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "indexer/description/file_names.hpp"
#include "indexer/text/formats/formats.hpp"
#include "support/log.hpp"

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
    const store::PageSource& image, const store::TextSource& file,
    std::span<const store::PageSource> other_images) const {
  const auto named = place_named(image);
  const bool has_names = std::ranges::any_of(
      other_images, [&](const auto& other) { return place_named(other).has_value(); });
  const bool has_every_scan = std::ssize(pages_) == file.scan_count;
  const std::size_t place = has_every_scan ? file.scan_place : file.place;
  if (!named && !has_names && file.place == 0 && !has_every_scan &&
      std::ssize(pages_) != file.page_count) {
    log::warning(fmt::format("{} has {} pages for {} images, and is matched by their order",
                             file.source.text(), pages_.size(), file.page_count));
  }
  if (!named && (has_names || place >= pages_.size())) return std::nullopt;
  const Kept& kept = pages_[named.value_or(place)];
  return ImportedPage{"", iiif::page_text_from_json(spool_.read(kept.offset, kept.size)),
                      kept.units_an_inch};
}

}  // namespace platen::indexer
