#include "indexer/remote/import.hpp"

#include <future>
#include <set>

#include "indexer/remote/canvas_picture.hpp"
#include "indexer/remote/import_description.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/io/named_lock.hpp"
#include "support/io/spool.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view manifest_name = "manifest.json";
constexpr int downloads_at_once = 4;

/// Words of the title, and then a hash by which the next run finds the folder.
fs::path folder_for(const FetchedDocument& manifest, const fs::path& library) {
  const std::string source =
      is_web_url(manifest.name) ? manifest.name : fs::weakly_canonical(manifest.place).string();
  const std::string ending = sha256_hex(source).substr(0, 8);
  for (const auto& entry : fs::directory_iterator(library)) {
    if (entry.is_directory() && entry.path().string().ends_with(ending)) return entry.path();
  }
  std::string name;
  for (const char32_t letter : letters_of(plain_text_of(manifest.document.label)).substr(0, 50)) {
    const std::string own = text_of({&letter, 1});
    if (!search_terms(own).empty()) {
      name += own;
    } else if (!name.empty() && !name.ends_with('-')) {
      name += '-';
    }
  }
  return library / (name + (name.empty() || name.ends_with('-') ? "" : "-") + ending);
}

/// Pages are kept by their numbers, which must still mean the same.
void require_same_canvases(const fs::path& folder, const iiif::RemoteDocument& now) {
  if (!FileStamp::of(folder / manifest_name)) return;
  const auto before = iiif::read_document(read_file(folder / manifest_name)).canvases;
  const auto id = [](const iiif::RemoteCanvas& canvas) {
    return canvas.id.empty() && !canvas.images.empty() ? canvas.images.front().url() : canvas.id;
  };
  if (std::ranges::mismatch(before, now.canvases, {}, id, id).in1 == before.end()) return;
  fail(Fault::conflict,
       "its pages have changed since it was imported into {}; rename that folder to import it anew",
       folder.string());
}

std::string_view extension_of(const ByteSource& image) {
  constexpr std::array<std::string_view, 7> extensions{"jp2",  "tif", "jpg", "png",
                                                       "webp", "gif", "bmp"};
  return extensions.at(static_cast<std::size_t>(format_of_sound_image(image)));
}

class Importer {
 public:
  Importer(Fetcher& fetcher, const FetchedDocument& manifest, std::string size, fs::path folder)
      : fetcher_(&fetcher),
        manifest_(&manifest),
        size_(std::move(size)),
        outcome_{std::move(folder)} {
    for (const auto& entry : fs::directory_iterator(outcome_.folder)) {
      const std::string name = entry.path().filename();
      if (name.starts_with(".part-")) fs::remove(entry.path());
      if (store::master_extension_rank(name)) present_.emplace(store::stem_of(name));
    }
  }

  /// For several threads at once.
  void work() {
    for (std::size_t index = next_++; index < manifest_->document.canvases.size();
         index = next_++) {
      try {
        copy(index);
      } catch (const Error& error) {
        if (error.fault() == Fault::disk_full) throw;
        const std::scoped_lock lock(mutex_);
        outcome_.problems.push_back({fmt::format("page {}", index + 1), error.what()});
      }
      ++ended_;
    }
  }

  [[nodiscard]] std::int64_t ended() const { return ended_; }
  [[nodiscard]] const ImportOutcome& outcome() const { return outcome_; }

 private:
  void copy(std::size_t index) {
    const iiif::RemoteCanvas& canvas = manifest_->document.canvases[index];
    const std::string stem = fmt::format("{:04}", index + 1);
    FetchedImage image{.warnings = {"its canvas has no image"}};
    const bool is_due = !present_.contains(stem) && !canvas.images.empty();
    if (is_due) {
      image =
          canvas_picture(*fetcher_, canvas,
                         {manifest_->place, manifest_->document.version, size_, outcome_.folder});
      const std::string_view extension = extension_of(Spool::holding(image.bytes));
      write_atomically(outcome_.folder / fmt::format("{}.{}", stem, extension), image.bytes);
    }
    const std::scoped_lock lock(mutex_);
    if (present_.contains(stem)) {
      ++outcome_.kept;
      return;
    }
    if (is_due) ++outcome_.copied;
    for (std::string& warning : image.warnings)
      outcome_.warnings.push_back({fmt::format("page {}", index + 1), std::move(warning)});
  }

  Fetcher* fetcher_;
  const FetchedDocument* manifest_;
  std::string size_;
  std::set<std::string> present_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::int64_t> ended_ = 0;
  std::mutex mutex_;
  ImportOutcome outcome_;
};

}  // namespace

ImportOutcome import_book(Fetcher& fetcher, const FetchedDocument& manifest,
                          const fs::path& library, const std::string& size,
                          const std::function<void(std::int64_t, std::int64_t)>& show) {
  const iiif::RemoteDocument& book = manifest.document;
  if (std::ranges::all_of(book.canvases, [](const auto& canvas) { return canvas.images.empty(); }))
    fail(Fault::damaged_file, "it has no images");
  make_folders(library);
  const fs::path folder = folder_for(manifest, library);
  make_folders(folder);
  const auto lock = NamedLock::try_take(folder / ".import-lock", "import");
  if (!lock) fail(Fault::conflict, "another run is importing it into {}", folder.string());
  require_same_canvases(folder, book);
  write_atomically(folder / manifest_name, book.json);
  // Somebody may have corrected these since.
  for (const auto& [name, content] : {std::pair{"book.toml", book_toml_for(book, manifest.name)},
                                      {"scandata.xml", scandata_for(book)}}) {
    if (!FileStamp::of(folder / name)) write_atomically(folder / name, content);
  }

  Importer importer(fetcher, manifest, size, folder);
  std::array<std::future<void>, downloads_at_once> threads;
  for (auto& thread : threads) thread = std::async(std::launch::async, [&] { importer.work(); });
  for (auto& thread : threads) {
    while (thread.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready)
      show(importer.ended(), std::ssize(book.canvases));
    thread.get();
  }
  show(importer.ended(), std::ssize(book.canvases));
  return importer.outcome();
}

}  // namespace platen::indexer
