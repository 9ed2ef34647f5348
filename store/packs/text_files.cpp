#include "store/packs/text_files.hpp"

#include "store/packs/verify.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::store {

StoredFile store_text_file(const StateFolder& state, std::string_view book_id,
                           std::string_view stem, std::string_view extension,
                           const ByteSource& content) {
  const std::string sha256 = sha256_hex(content);
  const std::string name = fmt::format("{}.{}.{}", stem, sha256.substr(0, 16), extension);
  const std::filesystem::path folder = state.pack(book_id) / "ocr";
  if (!fault_of(folder / name, sha256).empty()) {
    state.require_room();
    AtomicFile file(folder);
    for_each_piece(content, [&](std::string_view piece) { file.append(piece); });
    file.publish(name);
  }
  return {"ocr/" + name, sha256, content.size()};
}

std::optional<iiif::PageText> stored_text_of(const StateFolder& state, const Page& page) {
  if (page.text.file.path.empty()) return iiif::PageText{page.leaf.scan.size};
  try {
    const std::string json = read_file(state.pack(page.book_id) / page.text.file.path);
    if (sha256_hex(json) != page.text.file.sha256) return std::nullopt;
    return iiif::page_text_from_json(json);
  } catch (const Error&) {
    return std::nullopt;
  }
}

}  // namespace platen::store
