#include "store/packs/text_files.hpp"

#include "store/packs/files.hpp"
#include "store/packs/verify.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/process/memory_claim.hpp"

namespace platen::store {
namespace {

std::string checked_content(const std::filesystem::path& path, const PackFile& file) {
  try {
    const auto source = files::open_unchanging(path, file.bytes);
    std::string content = source->read(0, source->size());
    if (sha256_hex(content) == file.sha256) return content;
    source->discard_local_copies();
    fail(Fault::bad_master, "it is damaged: its SHA-256 does not match");
  } catch (const Error& error) {
    if (is_passing(error)) throw;
    if (error.fault() == Fault::not_found)
      fail(Fault::bad_master, "{}: it is missing", path.string());
    fail(error.fault(), "{}: {}", path.string(), error.what());
  }
}

/// For reading the text, and for the largest of the documents that are written from it.
std::uint64_t memory_for(const StoredText& text) {
  constexpr std::uint64_t bytes_a_word = 400;
  return (3 * text.file.bytes) + (bytes_a_word * text.words);
}

}  // namespace

StoredFile store_text_file(const StateFolder& state, std::string_view book_id,
                           std::string_view stem, std::string_view extension,
                           const ByteSource& content) {
  const std::string sha256 = sha256_hex(content);
  const std::string name = fmt::format("{}.{}.{}", stem, sha256.substr(0, 16), extension);
  const std::filesystem::path folder = state.pack(book_id) / "ocr";
  if (!fault_of(folder / name, sha256).empty()) {
    state.require_room();
    files::write(folder / name, content);
  }
  return {"ocr/" + name, sha256, content.size()};
}

iiif::PageText text_in_pack(const std::filesystem::path& folder, const PackPage& page) {
  iiif::PageText text{page.size};
  if (const PackFile* file = page.file("text")) {
    text = iiif::page_text_from_json(checked_content(folder / file->path, *file));
  }
  iiif::apply_corrections(page.corrections, text);
  return text;
}

std::optional<iiif::PageText> stored_text_of(const StateFolder& state, const Page& page) {
  return stored_text_in(state.pack(page.book_id), page);
}

std::optional<iiif::PageText> stored_text_in(const std::filesystem::path& pack, const Page& page) {
  ReplyMemory::claim(memory_for(page.text), "A page's text");
  try {
    return text_in_pack(pack, PackPage::of(page, {}));
  } catch (const Error& error) {
    if (is_passing(error)) throw;
    return std::nullopt;
  }
}

std::string text_key_of(const Page& page) {
  if (page.corrections.empty()) return page.text.file.sha256;
  std::string all = page.text.file.sha256;
  for (const auto& [box, line, original, text] : page.corrections)
    all += fmt::format("{} {} {} {} {} {}\n", box.x, box.y, box.width, box.height, line, text);
  return sha256_hex(all);
}

}  // namespace platen::store
