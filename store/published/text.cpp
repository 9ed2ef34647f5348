#include "store/published/text.hpp"

#include "store/packs/files.hpp"
#include "store/packs/versions.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/process/memory_claim.hpp"

namespace platen::store {
namespace {

std::string checked_content(const std::filesystem::path& path, const PackFile& file) {
  try {
    const auto source = files::open_unchanging(path, file.bytes);
    std::string content = source->read(0, source->size());
    if (sha256_hex(content) == file.sha256) return content;
    source->discard_local_copies();
    fail(Fault::damaged_file, "it is damaged: its SHA-256 does not match");
  } catch (const Error& error) {
    if (is_transient(error)) throw;
    if (error.fault() == Fault::not_found)
      fail(Fault::damaged_file, "{}: it is missing", path.string());
    fail(error.fault(), "{}: {}", path.string(), error.what());
  }
}

/// For reading the text, and for the largest of the documents that are written from it.
std::uint64_t memory_for(const StoredText& text) {
  constexpr std::uint64_t bytes_a_word = 400;
  return (3 * text.file.bytes) + (bytes_a_word * text.words);
}

std::optional<iiif::PageText> text_unless_damaged(const std::filesystem::path& pack,
                                                  const Page& page) {
  ReplyMemory::claim(memory_for(page.text), "A page's text");
  try {
    return published_text_in(pack, PackPage::of(page, {}));
  } catch (const Error& error) {
    if (is_transient(error)) throw;
    return std::nullopt;
  }
}

}  // namespace

iiif::PageText published_text_in(const std::filesystem::path& pack, const PackPage& page) {
  iiif::PageText text{page.size};
  if (const PackFile* file = page.file("text")) {
    text = iiif::page_text_from_json(checked_content(pack / file->path, *file));
    // It may have been read before the page was stretched to square pixels.
    if (text.size != page.size && !Rect::of(text.size).empty()) text.scale_to(page.size);
  }
  iiif::apply_corrections(page.corrections, text);
  return text;
}

std::optional<iiif::PageText> published_text_of(const StateFolder& state, const Page& page) {
  return text_unless_damaged(state.pack(page.book_id), page);
}

std::vector<iiif::PageText> archived_texts_of(const Snapshot& catalogue, const StateFolder& state,
                                              Page page) {
  const PackVersions versions = versions_of(catalogue, page.book_id);
  std::vector<iiif::PageText> texts;
  for (const PackVersion& version : versions.all) {
    if (versions.status_of(version) != VersionStatus::archived) continue;
    for (const VersionedPage& kept : versioned_pages(catalogue, page.book_id, version.number)) {
      if (kept.page_id != page.id || kept.fingerprint != page.leaf.scan.fingerprint) continue;
      page.text = kept.text;
      if (auto text =
              text_unless_damaged(folder_of(state, page.book_id, versions, version.number), page))
        texts.insert(texts.begin(), std::move(*text));
    }
  }
  return texts;
}

std::string published_text_key(const Page& page) {
  if (page.corrections.empty()) return page.text.file.sha256;
  std::string all = page.text.file.sha256;
  for (const auto& [box, line, original, text] : page.corrections)
    all += fmt::format("{} {} {} {} {} {}\n", box.x, box.y, box.width, box.height, line, text);
  return sha256_hex(all);
}

}  // namespace platen::store
