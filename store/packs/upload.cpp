#include "store/packs/upload.hpp"

#include <future>
#include <map>

#include "store/packs/files.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t uploads_at_once = 8;

/// `from` is one pack, or a folder of some.
std::int64_t upload_folder(const fs::path& from, const fs::path& to) {
  std::map<fs::path, FileStamp> sent;
  for (const auto& [path, stamp] : files::files_in(to)) sent[path.filename()] = stamp;
  std::vector<files::Entry> own = files::files_in(from);
  std::erase_if(own,
                [](const auto& file) { return file.path.filename().native().starts_with('.'); });

  std::atomic<std::size_t> next = 0;
  const auto upload = [&] {
    for (std::size_t i = next++; i < own.size(); i = next++) {
      const auto& [path, stamp] = own[i];
      const auto other = sent.find(path.filename());
      const bool is_there = other != sent.end() && other->second.size == stamp.size &&
                            other->second.changed_ns > stamp.changed_ns;
      if (!is_there) files::write(to / path.filename(), FileSource(path));
    }
  };
  std::vector<std::future<void>> threads(std::min(uploads_at_once, own.size()));
  for (std::future<void>& thread : threads) thread = std::async(std::launch::async, upload);
  for (std::future<void>& thread : threads) thread.get();

  std::int64_t count = std::ssize(own);
  for (const fs::path& below : files::folders_in(from))
    count += upload_folder(below, to / below.filename());
  return count;
}

}  // namespace

std::int64_t upload_packs(const StateFolder& state, const std::string& bucket,
                          const std::function<void(std::int64_t, std::int64_t)>& show) {
  const std::vector<fs::path> packs = files::folders_in(state.local_packs());
  std::int64_t count = 0;
  std::int64_t done = 0;
  for (const fs::path& pack : packs) {
    show(done++, std::ssize(packs));
    count += upload_folder(pack, fs::path(bucket) / pack.filename());
  }
  write_atomically(state.bucket_note(), bucket);
  return count;
}

}  // namespace platen::store
