#include "indexer/books/page_notes.hpp"

#include <algorithm>
#include <map>

#include "indexer/books/page_references.hpp"
#include "indexer/books/read_scans.hpp"
#include "indexer/deliveries/files/delivery_context.hpp"
#include "indexer/description/page_list.hpp"
#include "indexer/description/scandata.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::Hand;
using store::Leaf;

void keep_known_notes(BookInProgress& work) {
  if (work.task->known.empty()) return;
  std::map<std::string, const Leaf*> by_source;
  for (const Leaf& leaf : work.task->known) {
    by_source[leaf.scan.source.text()] = &leaf;
    for (const store::Form& form : leaf.forms) by_source[form.source.text()] = &leaf;
  }
  std::vector<Leaf>& leaves = work.reading.leaves;
  std::erase_if(leaves,
                [&](const Leaf& leaf) { return !by_source.contains(leaf.scan.source.text()); });
  for (Leaf& leaf : leaves) {
    const Leaf& known = *by_source[leaf.scan.source.text()];
    std::tie(leaf.label, leaf.type, leaf.dpi, leaf.hand) =
        std::tie(known.label, known.type, known.dpi, known.hand);
  }
}

void apply_rows(BookInProgress& work, const LibraryFile& file, const PageList& list,
                std::string_view row_word) {
  std::vector<Leaf>& leaves = work.reading.leaves;
  const PageReferences pages(leaves);
  const bool is_right_to_left = work.reading.source.description.is_right_to_left();
  std::vector<store::Problem> problems = problems_of(file.path, list.complaints);
  std::vector<bool> is_hidden(leaves.size());
  for (const PageList::Row& row : list.rows) {
    // All pages of a PDF have one file.
    const bool is_by_place = row.file.empty() || (row.place > 0 && !leaves.empty() &&
                                                  leaves.front().scan.source.number > 0);
    const auto index = is_by_place ? pages.by_place(row.place) : pages.by_file(row.file);
    if (!index) {
      problems.push_back(
          {file.path,
           fmt::format("{} {}: the book has no page \"{}\": correct it, or remove the {}", row_word,
                       row.number, is_by_place ? std::to_string(row.place) : printable(row.file),
                       row_word)});
      continue;
    }
    Leaf& leaf = leaves[*index];
    if (!row.label.empty()) leaf.label = row.label;
    if (!row.type.empty()) leaf.type = row.type;
    if (!row.leaf_side.empty())
      leaf.hand = (row.leaf_side == "recto") != is_right_to_left ? Hand::right : Hand::left;
    if (row.hand != Hand::unknown) leaf.hand = row.hand;
    if (!row.is_hidden) continue;
    is_hidden[*index] = true;
    // Hiding it is the remedy for a page that does not belong.
    std::erase_if(work.reading.source.problems, [&](const store::Problem& problem) {
      return problem.source == leaf.scan.source.text();
    });
  }
  add_some(work.task->is_audit, work.reading.source.problems, std::move(problems));
  std::vector<Leaf> shown;
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    if (!is_hidden[i]) shown.push_back(std::move(leaves[i]));
  }
  leaves = std::move(shown);
}

void note_direction(BookInProgress& work, const LibraryFile& file) {
  add_missing(
      work.from_notes,
      with_origin({text_field(store::field::viewing_direction, "right-to-left")}, file.path));
}

void apply_hathi_meta(BookInProgress& work, const LibraryFile& file) {
  HathiMeta meta = read_hathi_meta(work.reader.text_of(file));
  if (meta.is_right_to_left) note_direction(work, file);
  if (meta.is_scanned_backwards) std::ranges::reverse(work.reading.leaves);
  for (Leaf& leaf : work.reading.leaves) {
    if (leaf.dpi == 0) leaf.dpi = plausible_dpi(meta.dpi);
  }
  apply_rows(work, file, meta.pages, "line");
  work.sections = std::move(meta.sections);
}

}  // namespace

void apply_scanning_notes(BookInProgress& work) {
  const DeliveredBook& book = *work.book;
  const bool has_scandata = work.attempt(book.scandata, [&] {
    if (apply_scandata(work.reader.text_of(book.scandata), work.reading.leaves))
      note_direction(work, book.scandata);
  });
  const bool has_meta =
      work.attempt(book.hathi_meta, [&] { apply_hathi_meta(work, book.hathi_meta); });
  if (!has_scandata || !has_meta) keep_known_notes(work);
  work.reading.keeps_contents |= !has_meta;
}

void apply_page_list(BookInProgress& work) {
  const LibraryFile& file = work.book->page_list;
  const auto apply = [&] {
    apply_rows(work, file, read_page_list(work.reader.bytes_of(file), work.reader.scratch()),
               "row");
  };
  if (!work.attempt(file, apply)) keep_known_notes(work);
}

}  // namespace platen::indexer
