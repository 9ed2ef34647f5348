#include "store/packs/text_files.hpp"

#include "store/packs/files.hpp"
#include "store/packs/verify.hpp"
#include "support/hash.hpp"

namespace platen::store {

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

}  // namespace platen::store
