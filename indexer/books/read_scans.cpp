#include "indexer/books/read_scans.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "imaging/masters/formats.hpp"
#include "indexer/books/read_ahead.hpp"
#include "indexer/deliveries/files/page_count.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"

namespace platen::indexer {
namespace {

using store::BookKind;
using store::Leaf;
using store::LocatedPage;

class ScanReader {
 public:
  explicit ScanReader(BookInProgress& work)
      : work_(&work),
        book_(work.book),
        opener_(&work.reader.opener()),
        leaves_(&work.reading.leaves) {
    for (const store::Problem& problem : work.task->known_source.problems)
      troubled_.insert(problem.source);
    for (const Leaf& leaf : work.task->known) {
      const store::PageSource& source = leaf.scan.source;
      known_.emplace(source.file, &leaf);
      if (!source.member.empty()) known_.emplace(source.file + '/' + source.member, &leaf);
    }
  }

  void run() {
    const std::vector<DeliveredPage>& pages = book_->pages;
    std::vector<std::shared_ptr<const StampedSource>> opened(pages.size());
    const std::size_t at_once = work_->reader.library().traits().parallel_reads;
    for (std::size_t i = 0; i < pages.size(); ++i) {
      if (at_once > 1 && i % at_once == 0 && pages.size() > 1)
        prefetch(i, std::min(pages.size(), i + at_once), opened);
      const std::size_t first = leaves_->size();
      read(pages[i], std::move(opened[i]));
      work_->first_sources.push_back(first < leaves_->size() ? (*leaves_)[first].scan.source.text()
                                                             : "");
    }
  }

 private:
  void prefetch(std::size_t first, std::size_t end,
                std::vector<std::shared_ptr<const StampedSource>>& opened) {
    const LibraryFile& some = book_->pages[first].master;
    std::shared_ptr<const ZipArchive> zip;
    if (some.zip_length > 0) {
      work_->reader.failure_of(some.source().file,
                               [&] { zip = opener_->zip_of(work_->reader.open(some)); });
      if (!zip) return;
      if (members_.empty()) {
        for (const ZipArchive::Member& member : zip->members())
          members_.emplace(member.name, member);
      }
    }
    read_ahead(first, end, [&](std::size_t next) -> std::shared_ptr<const ByteSource> {
      const LibraryFile& file = book_->pages[next].master;
      if (is_unchanged(file)) return nullptr;
      if (file.zip_length == 0) return opened[next] = work_->reader.library().open_file(file.path);
      const auto member = members_.find(file.source().member);
      return !zip || member == members_.end() || member->second.is_compressed
                 ? nullptr
                 : zip->open(member->second, {});
    });
  }

  [[nodiscard]] bool is_unchanged(const LibraryFile& file) const {
    // The first release took no account of pixels that are not square.
    if (work_->task->known_source.layout.empty()) return false;
    const auto known = known_.find(file.path);
    return known != known_.end() && known->second->scan.stamp == file.stamp &&
           !troubled_.contains(file.path) && may_be_image(file.path) &&
           book_->kind != BookKind::tiff;
  }

  void read(const DeliveredPage& page, std::shared_ptr<const StampedSource> if_open) {
    const LibraryFile& file = page.master;
    const auto first = std::ssize(*leaves_);
    if (is_unchanged(file)) {
      for (auto [known, end] = known_.equal_range(file.path); known != end; ++known)
        leaves_->push_back({known->second->scan});
    } else if (!work_->attempt(file,
                               [&] { read_file(work_->reader.open(file, std::move(if_open))); })) {
      leaves_->erase(leaves_->begin() + first, leaves_->end());
      for (auto [known, end] = known_.equal_range(file.path); known != end; ++known) {
        leaves_->push_back(*known->second);
        work_->reading.stale.push_back(known->second->scan.source.text());
      }
      // Only the file itself tells what its leaves are called, and which text is theirs.
      if (file.path == book_->path && book_->kind != BookKind::image) return;
    }
    if (std::ssize(*leaves_) != first + 1 ||
        (file.path == book_->path && book_->kind == BookKind::pdf))
      return;
    Leaf& leaf = leaves_->back();
    leaf = {leaf.scan, page.label, page.type, 0, {}, page.forms};
    for (const LibraryFile& text : page.texts) leaf.texts.push_back({text.source(), text.stamp});
  }

  void read_file(const LocatedPage& file) {
    const std::string path = file.source.text();
    if (is_named_as_pdf(path)) {
      read_pdf(file);
    } else if (store::is_named_as_zip(path)) {
      check_page_count(*opener_->zip_of(file));
      fail(Fault::changed, "it could not be opened a moment ago");
    } else {
      read_image(file);
    }
    if (file.file->has_changed()) fail(Fault::changed, "it is changing");
  }

  void read_pdf(LocatedPage page) {
    const auto document = opener_->pdf_of(page);
    if (document->pages.empty()) fail(Fault::damaged_file, "the PDF has no pages");
    check_page_count(std::ssize(document->pages));
    for (const imaging::pdf::Page& listed : document->pages) {
      page.source.number = listed.number;
      leaves_->push_back({scan_of(page, page.file), listed.label});
    }
    // Its own title is often one that a scanner made up.
    for (const auto& [label, value] : {std::pair("Title in the PDF", document->title),
                                       {"Author in the PDF", document->author}}) {
      if (!value.empty() && book_->kind == BookKind::pdf)
        work_->from_pdf.push_back(
            {.label = {{"", label}}, .values = {{"", value}}, .origin = book_->path});
    }
  }

  void read_image(LocatedPage page) {
    const auto bytes = opener_->bytes_of(page);
    const auto tiff = opener_->tiff_pages_of(page, *bytes);
    const auto count = std::ssize(tiff->pages);
    const std::string source = page.source.text();
    if (source == book_->pages.front().master.path || source == book_->pages.back().master.path)
      work_->open_masters[source] = bytes;
    if (book_->kind == BookKind::tiff ? count <= 1 : count > 1 && book_->has_loose_pages) {
      work_->reading.misfiled.push_back(source);
      return;
    }
    check_page_count(count);
    for (int number = 1; number <= std::max<std::ptrdiff_t>(count, 1); ++number) {
      page.source.number = count > 1 ? number : 0;
      leaves_->push_back({scan_of(page, bytes)});
    }
    if (!tiff->damage.empty())
      work_->report(source, fmt::format("after page {}, {}", count, tiff->damage));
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

  BookInProgress* work_;
  const DeliveredBook* book_;
  store::PageOpener* opener_;
  std::vector<Leaf>* leaves_;
  std::multimap<std::string, const Leaf*> known_;  ///< By their file, and by their member.
  std::set<std::string> troubled_;
  std::map<std::string, ZipArchive::Member> members_;  ///< Those of its ZIP, once they are needed.
};

}  // namespace

int plausible_dpi(double dpi) {
  return dpi >= 10 && dpi <= 100'000 ? static_cast<int>(std::lround(dpi)) : 0;
}

void read_scans(BookInProgress& work) {
  ScanReader(work).run();
}

}  // namespace platen::indexer
