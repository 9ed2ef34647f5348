#include "indexer/rebuild/scan_matcher.hpp"

#include <map>
#include <set>

#include "store/books/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"

namespace platen::indexer {

using store::Page;
using store::Snapshot;

ScanMatcher::ScanMatcher(const Context& context, const store::Catalogue& surveyed)
    : surveyed_(&surveyed),
      opener_(*context.library, context.state.scratch()),
      sources_(*context.library, opener_) {}

std::string ScanMatcher::hash_of(const store::Scan& scan) {
  std::string hash;
  try {
    sources_.use(scan.source, scan.stamp, [&](const store::LocatedPage& place) {
      hash = sources_.hash_of(place, *opener_.bytes_of(place));
    });
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
  }
  return hash;
}

void ScanMatcher::give(const Page& scan, const std::string& page_id) {
  taken_.insert(scan.id);
  found_[page_id] = scan.id;
}

void ScanMatcher::look_in_place(const Page& page) {
  const auto scan = surveyed_->read(
      [&](const Snapshot& now) { return store::page_at(now, page.leaf.scan.source.text()); });
  // An id is made from a page's place and content, so the same id spares reading the whole file.
  const bool is_same =
      scan && !taken_.contains(scan->id) && scan->leaf.scan.size == page.leaf.scan.size &&
      (scan->id == page.id || page.sha256.empty() || hash_of(scan->leaf.scan) == page.sha256);
  if (is_same) {
    give(*scan, page.id);
  } else if (!page.sha256.empty()) {
    missing_.push_back(page);
  }
}

void ScanMatcher::look_elsewhere() {
  std::set<std::pair<Pixels, Pixels>> sizes;
  std::multimap<std::string, const Page*> by_hash;
  for (const Page& page : missing_) {
    sizes.emplace(page.leaf.scan.size.width, page.leaf.scan.size.height);
    by_hash.emplace(page.sha256, &page);
  }
  for (const std::string& book_id : surveyed_->read(store::shelved_book_ids)) {
    if (by_hash.empty()) return;
    for (const Page& free :
         surveyed_->read([&](const Snapshot& now) { return store::pages_of(now, book_id); })) {
      const store::Scan& scan = free.leaf.scan;
      if (taken_.contains(free.id) || !sizes.contains({scan.size.width, scan.size.height}))
        continue;
      // All pages of a PDF or TIFF have the hash of the whole file.
      const std::string ending =
          scan.source.number > 0 ? fmt::format("/{}", scan.source.number) : "";
      const auto [first, last] = by_hash.equal_range(hash_of(scan));
      const auto same = std::find_if(first, last, [&](const auto& each) {
        return each.second->leaf.scan.source.file.ends_with(ending);
      });
      if (same == last) continue;
      give(free, same->second->id);
      by_hash.erase(same);
    }
  }
}

std::optional<store::Leaf> ScanMatcher::leaf_of(const std::string& page_id) const {
  const auto found = found_.find(page_id);
  if (found == found_.end()) return std::nullopt;
  return surveyed_->read(
      [&](const Snapshot& now) { return store::listed_page(now, found->second).leaf; });
}

bool ScanMatcher::is_taken(const std::string& source) const {
  const auto scan =
      surveyed_->read([&](const Snapshot& now) { return store::page_at(now, source); });
  return scan && taken_.contains(scan->id);
}

}  // namespace platen::indexer
