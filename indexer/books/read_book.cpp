#include "indexer/books/read_book.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "imaging/masters/formats.hpp"
#include "indexer/books/describe_book.hpp"
#include "indexer/books/read_ahead.hpp"
#include "indexer/books/text_sources.hpp"
#include "indexer/description/access_files.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {
namespace {

using store::BookKind;
using store::Leaf;
using store::LocatedPage;

constexpr std::uint64_t largest_description = 64 << 20;

void check_page_count(std::ptrdiff_t pages) {
  constexpr std::ptrdiff_t most = 100'000;
  if (pages > most)
    fail(Fault::damaged_file, "it has more than {} pages: divide it into several files", most);
}

/// Folder by folder, as a file manager shows them.
bool member_precedes(const ZipArchive::Member& a, const ZipArchive::Member& b) {
  const std::string_view first = store::folder_of(a.name);
  const std::string_view second = store::folder_of(b.name);
  return first == second ? natural_less(a.name, b.name) : natural_less(first, second);
}

class BookReader {
 public:
  BookReader(const ReadBookTask& task, const store::Library& library, store::PageOpener& opener,
             LiveAccess& access, const std::function<void(const std::string&)>& announce)
      : task_(&task), library_(&library), opener_(&opener), access_(&access), announce_(&announce) {
    for (const store::Problem& problem : task.known_source.problems)
      troubled_.insert(problem.source);
    for (const Leaf& leaf : task.known) {
      const store::PageSource& source = leaf.scan.source;
      known_.emplace(source.file, &leaf);
      if (!source.member.empty()) known_.emplace(source.file + '/' + source.member, &leaf);
    }
  }

  BookReading read() && {
    const BookFiles& book_files = task_->book_files;
    reading_.source = {book_files.path, book_files.kind, book_files.signature(),
                       book_files.is_mounted_apart};
    std::vector<std::shared_ptr<const StampedSource>> opened(book_files.files.size());
    for (std::size_t i = 0; i < opened.size(); ++i) {
      const LibraryFile& file = book_files.files[i];
      if (book_files.kind == BookKind::folder && is_time_to_read_ahead(i)) {
        read_ahead(i, std::min(opened.size(), i + reads_at_once()), [&](std::size_t next) {
          const auto& [path, stamp] = book_files.files[next];
          return opened[next] = is_unchanged(path, stamp) ? nullptr : library_->open_file(path);
        });
      }
      if (book_files.kind == BookKind::folder && take_if_unchanged(file.path, file.stamp)) continue;
      attempt(file.path, [&] { read_file(open(file, std::move(opened[i]))); });
    }
    std::vector<store::PageSource> all_scans;
    all_scans.reserve(reading_.leaves.size());
    for (const store::Leaf& leaf : reading_.leaves) all_scans.push_back(leaf.scan.source);
    describe_book(*task_, *library_, *access_, std::move(embedded_),
                  std::bind_front(&BookReader::with_text_of, this), reading_);
    attach_text_sources(book_files, text_members_, all_scans, reading_.leaves);
    return std::move(reading_);
  }

 private:
  [[nodiscard]] bool is_time_to_read_ahead(std::size_t place) const {
    return reads_at_once() > 1 && place % reads_at_once() == 0;
  }
  [[nodiscard]] std::size_t reads_at_once() const { return library_->traits().parallel_reads; }

  LocatedPage open(const LibraryFile& file, std::shared_ptr<const StampedSource> if_open = {}) {
    LocatedPage opened{{file.path}, if_open ? std::move(if_open) : library_->open_file(file.path)};
    if (!opened.file || opened.file->stamp() != file.stamp) fail(Fault::changed, "it is changing");
    return opened;
  }

  /// False if the step has failed, and is now one of the book's problems.
  bool attempt(const std::string& source, const std::function<void()>& step) {
    const auto leaves_before = std::ssize(reading_.leaves);
    const auto refused = std::ranges::find(task_->refused, source, &store::Problem::source);
    try {
      if (refused != task_->refused.end()) throw Error(Fault::damaged_file, refused->cause);
      (*announce_)(source);
      step();
      return true;
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged_file && error.fault() != Fault::system) throw;
      // Such a fault may pass without any change to the file.
      if (error.fault() == Fault::system) reading_.source.signature.clear();
      reading_.source.problems.push_back({source, error.what()});
    }
    reading_.leaves.erase(reading_.leaves.begin() + leaves_before, reading_.leaves.end());
    for (auto [known, end] = known_.equal_range(source); known != end; ++known) {
      reading_.leaves.push_back(*known->second);
      reading_.stale.push_back(known->second->scan.source.text());
    }
    return false;
  }

  [[nodiscard]] bool is_unchanged(const std::string& source, const FileStamp& stamp) const {
    const auto known = known_.find(source);
    return known != known_.end() && known->second->scan.stamp == stamp &&
           !troubled_.contains(source);
  }

  bool take_if_unchanged(const std::string& source, const FileStamp& stamp) {
    if (!is_unchanged(source, stamp)) return false;
    for (auto [known, end] = known_.equal_range(source); known != end; ++known)
      reading_.leaves.push_back({known->second->scan});
    return true;
  }

  void read_file(const LocatedPage& file) {
    switch (task_->book_files.kind) {
      case BookKind::zip: read_zip(file); break;
      case BookKind::pdf: read_pdf(file); break;
      case BookKind::tiff:
      case BookKind::folder: read_loose_image(file); break;
    }
    if (file.file->has_changed()) fail(Fault::changed, "it is changing");
  }

  void read_loose_image(const LocatedPage& file) {
    const std::string& path = file.source.file;
    if (!store::master_extension_rank(path) && !imaging::detect_format(*file.file)) return;
    const bool has_pages = opener_->tiff_pages_of(file, *file.file)->pages.size() > 1;
    if (has_pages == (task_->book_files.kind == BookKind::tiff)) {
      read_image(file);
    } else {
      reading_.misfiled.push_back(path);
    }
  }

  void read_zip(LocatedPage page) {
    const auto zip = opener_->zip_of(page);
    const auto members = members_in_order(*zip);
    const auto pages =
        std::ranges::count_if(members, store::is_page_member, &ZipArchive::Member::name);
    check_page_count(pages);
    std::set<std::string_view> names;
    for (const ZipArchive::Member& member : members) {
      if (const std::size_t i = &member - members.data(); is_time_to_read_ahead(i)) {
        read_ahead(i, std::min(members.size(), i + reads_at_once()), [&](std::size_t next) {
          const ZipArchive::Member& ahead = members[next];
          const bool is_due =
              store::is_page_member(ahead.name) && !ahead.is_compressed &&
              !is_unchanged(page.source.file + '/' + ahead.name, page.file->stamp());
          return is_due ? zip->open(ahead, {}) : nullptr;
        });
      }
      page.source.member = member.name;
      const std::string source = page.source.text();
      const bool is_page = store::is_page_member(member.name);
      if (member.refusal.empty() && may_hold_text(member.name))
        text_members_.push_back({page.source, page.file->stamp()});
      if (!is_page && !member.refusal.empty())
        reading_.source.problems.push_back({source, member.refusal});
      if (member.refusal.empty() &&
          (store::is_named_as_zip(member.name) || store::extension_of(member.name) == "pdf") &&
          pages == 0) {
        reading_.source.problems.push_back({source, "a book inside a ZIP is not read: unpack it"});
      }
      if (toml_key_of(store::name_of(member.name)) == "book")
        reading_.source.problems.push_back({source, "it is not read here: put it beside the ZIP"});
      if (is_page && !names.insert(member.name).second) {
        reading_.source.problems.push_back({source, "the ZIP has a second member of this name"});
      } else if (is_page && !take_if_unchanged(source, page.file->stamp())) {
        attempt(source, [&] { read_image(page); });
      }
    }
  }

  void read_pdf(LocatedPage page) {
    const auto document = opener_->pdf_of(page);
    if (document->pages.empty()) fail(Fault::damaged_file, "the PDF has no pages");
    check_page_count(std::ssize(document->pages));
    for (const imaging::pdf::Page& listed : document->pages) {
      page.source.number = listed.number;
      reading_.leaves.push_back({scan_of(page, page.file), listed.label});
    }
    if (!document->title.empty())
      embedded_.metadata.push_back({"Title in the PDF", {document->title}});
    if (!document->author.empty())
      embedded_.metadata.push_back({"Author in the PDF", {document->author}});
  }

  void read_image(LocatedPage page) {
    const auto bytes = opener_->bytes_of(page);
    const auto tiff = opener_->tiff_pages_of(page, *bytes);
    const auto count = std::ssize(tiff->pages);
    check_page_count(count);
    const std::string source = page.source.text();
    for (int number = 1; number <= std::max<std::ptrdiff_t>(count, 1); ++number) {
      page.source.number = count > 1 ? number : 0;
      reading_.leaves.push_back({scan_of(page, bytes)});
    }
    if (!tiff->damage.empty()) {
      reading_.source.problems.push_back(
          {source, fmt::format("after page {}, {}", count, tiff->damage)});
    }
  }

  store::Scan scan_of(const LocatedPage& page, const std::shared_ptr<const ByteSource>& bytes) {
    const auto opened = opener_->open(page, bytes);
    const imaging::StoredImage& image = opened.image;
    if (const auto& coarsest = image.levels.back();
        coarsest.stream && imaging::seems_unfinished(*bytes)) {
      coarsest.stream->decode([](Pixels, const std::uint8_t*) {});  // Throws if it really is.
    }
    return {.source = page.source,
            .stamp = page.file->stamp(),
            .fingerprint = opener_->fingerprint_of(page, *bytes),
            .size = image.orientation.apply(image.levels.front().geometry.size),
            .has_colour = image.layout.colours == 3,
            .has_alpha = image.layout.alpha,
            .rotation = 90 * image.orientation.quarter_turns(),
            .is_mirrored = image.orientation.is_mirrored(),
            .dpi = plausible_dpi(image.dpi)};
  }

  /// False only if the file is there and cannot be read.
  bool with_text_of(const LibraryFile& file, const std::function<void(std::string)>& use) {
    return file.path.empty() || attempt(file.path, [&] {
             const auto source = open(file).file;
             if (source->size() > largest_description) fail(Fault::damaged_file, "it is too large");
             use(source->read(0, source->size()));
           });
  }

  const ReadBookTask* task_;
  const store::Library* library_;
  store::PageOpener* opener_;
  LiveAccess* access_;
  const std::function<void(const std::string&)>* announce_;
  std::multimap<std::string, const Leaf*> known_;  ///< By their file, and by their member.
  std::set<std::string> troubled_;
  std::vector<store::TextSource> text_members_;
  store::Description embedded_;
  BookReading reading_;
};

}  // namespace

std::vector<ZipArchive::Member> members_in_order(const ZipArchive& zip) {
  auto members = zip.members();
  std::ranges::sort(members, member_precedes);
  return members;
}

BookReading run_task(const ReadBookTask& task, WorkerTools& tools) {
  // One for all books, so that a collection's folder is listed only once.
  auto& access = tools.keep<LiveAccess>("access", "", [&] {
    return std::make_unique<LiveAccess>(tools.library(), unstated_thumbnail_size);
  });
  const WorkerTools::Announce announce = std::bind_front(&WorkerTools::announce, &tools);
  return BookReader(task, tools.library(), tools.opener(), access, announce).read();
}

}  // namespace platen::indexer
