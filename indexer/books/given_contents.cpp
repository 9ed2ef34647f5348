#include "indexer/books/given_contents.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "indexer/books/alto_boxes.hpp"
#include "indexer/books/page_references.hpp"
#include "indexer/deliveries/files/delivery_context.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

void append_entry(BookInProgress& work, store::BoundaryKind kind, std::string evidence,
                  iiif::Texts titles, int depth, std::vector<store::Area> areas) {
  std::vector<store::Boundary>& contents = work.reading.contents;
  if (areas.empty() || titles.empty()) return;
  store::Boundary entry{kind,
                        {areas.front().page_id, areas.front().box, 0, areas.front().box.empty()},
                        titles.front().text,
                        {std::move(evidence)}};
  if (titles.size() == 1 && titles.front().language.empty()) titles.clear();
  // The entry that it lay in may have been dropped.
  depth = std::min(
      depth, contents.empty() ? 0 : contents.back().given.value_or(store::GivenEntry{}).depth + 1);
  entry.given = {static_cast<std::uint32_t>(contents.size()), depth, std::move(areas),
                 std::move(titles)};
  contents.push_back(std::move(entry));
}

/// An entry that is given by the page where it starts.
struct Start {
  iiif::Texts titles;
  int depth = 0;
  std::size_t first = 0;
  std::optional<std::size_t> last;
};

/// Unless its last page is given, each runs up to the next entry that is not inside it.
void add_starts(BookInProgress& work, const std::vector<Start>& starts, const LibraryFile& file) {
  const std::vector<store::Leaf>& leaves = work.reading.leaves;
  std::vector<std::size_t> outer_ends;  // By depth: where the entry around it is said to end.
  for (auto start = starts.begin(); start != starts.end(); ++start) {
    const auto next = std::find_if(start + 1, starts.end(),
                                   [&](const Start& later) { return later.depth <= start->depth; });
    outer_ends.resize(start->depth + 1, leaves.size());
    std::size_t end = next == starts.end() ? leaves.size() : next->first;
    end = std::min(end, outer_ends.back());
    if (const auto last = start->last) end = *last + 1;
    outer_ends.push_back(start->last ? end : leaves.size());
    std::vector<store::Area> areas;
    for (std::size_t i = start->first; i < std::max(end, start->first + 1); ++i)
      areas.push_back({leaves[i].scan.source.text()});
    append_entry(work, store::BoundaryKind::article,
                 fmt::format("{} lists it", store::name_of(file.path)), start->titles, start->depth,
                 std::move(areas));
  }
}

void add_toml_entries(BookInProgress& work, const LibraryFile& file,
                      const std::vector<TomlFile::Entry>& entries) {
  const PageReferences pages(work.reading.leaves);
  std::vector<Start> starts;
  std::vector<store::Problem> problems;
  for (auto entry = entries.begin(); entry != entries.end(); ++entry) {
    const auto page_named = [&](const std::string& name) {
      const auto page = pages.by_anything(name);
      if (!page)
        problems.push_back(
            {file.path, fmt::format("line {}: the book has no page \"{}\": give a page's label, "
                                    "its file's name, or its place from 1",
                                    entry->line, printable(name))});
      return page;
    };
    // An entry that only groups others starts with the first of them.
    auto first = entry;
    while (first->page.empty() && first + 1 != entries.end() && first[1].depth > entry->depth)
      ++first;
    if (const auto page = page_named(first->page))
      starts.push_back({entry->title, entry->depth, *page,
                        entry->last_page.empty() ? std::nullopt : page_named(entry->last_page)});
  }
  add_some(work.task->is_audit, work.reading.source.problems, std::move(problems));
  add_starts(work, starts, file);
}

void add_sections(BookInProgress& work) {
  const PageReferences pages(work.reading.leaves);
  std::vector<Start> starts;
  for (const auto& [file, title] : work.sections) {
    if (const auto page = pages.by_file(file)) starts.push_back({{{"", title}}, 0, *page});
  }
  std::ranges::stable_sort(starts, {}, &Start::first);
  add_starts(work, starts, work.book->hathi_meta);
}

/// The boxes of the areas that are given as elements of ALTO files. Each file is read once.
std::map<const DeliveredEntry::Area*, PageBox> boxes_in_alto(BookInProgress& work) {
  std::map<std::string_view, std::vector<const DeliveredEntry::Area*>> by_file;
  for (const DeliveredEntry& entry : work.book->contents) {
    for (const DeliveredEntry::Area& area : entry.areas) {
      if (area.alto) by_file[area.alto.path].push_back(&area);
    }
  }
  std::map<const DeliveredEntry::Area*, PageBox> boxes;
  for (const auto& each : by_file) {
    const LibraryFile& file = each.second.front()->alto;
    // The text step reports a file that cannot be read.
    work.reader.failure_of(file.path, [&] {
      const AltoBoxes alto(*work.reader.bytes_of(file));
      for (const DeliveredEntry::Area* area : each.second)
        boxes[area] = alto.around(area->first_id, area->last_id);
    });
  }
  return boxes;
}

void add_delivered_entries(BookInProgress& work) {
  std::unordered_map<std::string, Size> sizes;
  for (const store::Leaf& leaf : work.reading.leaves)
    sizes.emplace(leaf.scan.source.text(), leaf.scan.size);
  auto boxes = boxes_in_alto(work);
  for (const DeliveredEntry& entry : work.book->contents) {
    std::vector<store::Area> areas;
    std::vector<store::Area> unplaced;
    for (const DeliveredEntry::Area& area : entry.areas) {
      const auto page = sizes.find(work.first_sources.at(area.page));
      if (page == sizes.end()) continue;
      store::Area placed{page->first, boxes[&area]};
      if (placed.box.empty()) placed.box = PageBox::of(area.pixels, page->second);
      // An area that cannot be found stands for its whole page only if no other can be found.
      std::vector<store::Area>& list =
          placed.box.empty() && (!area.first_id.empty() || !area.pixels.empty()) ? unplaced : areas;
      if (list.empty() || list.back() != placed) list.push_back(std::move(placed));
    }
    append_entry(work, entry.kind, entry.evidence, {{"", entry.title}}, entry.depth,
                 areas.empty() ? unplaced : areas);
  }
}

}  // namespace

void read_given_contents(BookInProgress& work) {
  for (const LibraryFile& file : work.book->tomls) {
    const auto toml = work.reader.toml(file);
    if (!toml->value || toml->value->contents.empty()) continue;
    add_toml_entries(work, file, toml->value->contents);
    return;
  }
  if (!work.book->contents.empty()) {
    add_delivered_entries(work);
  } else if (!work.sections.empty()) {
    add_sections(work);
  }
}

}  // namespace platen::indexer
