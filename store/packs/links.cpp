#include "store/packs/links.hpp"

#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::store {

namespace fs = std::filesystem;

bool share_file(const fs::path& file, const fs::path& name) {
  if (!FileStamp::of(file)) return false;
  std::error_code error;
  if (fs::equivalent(file, name, error)) return true;
  make_folders(name.parent_path());
  const fs::path temporary = name.parent_path() / (".part-" + random_hex(16));
  fs::create_hard_link(file, temporary, error);
  if (!error) {
    fs::rename(temporary, name);
    return true;
  }
  const FileSource source(file);
  if (FileStamp::of(name) && sha256_hex(FileSource(name)) == sha256_hex(source)) return true;
  AtomicFile copy(name.parent_path());
  for_each_piece(source, [&](std::string_view piece) { copy.append(piece); });
  copy.publish(name.filename().string());
  return true;
}

}  // namespace platen::store
