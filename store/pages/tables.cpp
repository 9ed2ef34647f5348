#include "store/pages/tables.hpp"

#include "store/books/tallies.hpp"
#include "store/database/keys.hpp"
#include "store/encoding/packing.hpp"
#include "store/pages/fields.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

PLATEN_ENCODED(Page);

namespace {

/// Id: Page.
constexpr RecordTable<Page> pages_table{"pages", "a page"};
/// Book id, index: page id.
constexpr IndexTable order_table{"page_order"};
/// Book id, page id.
constexpr IndexTable withdrawn_table{"withdrawn"};
/// The `path_key` of its source: the id of a page that is not withdrawn.
constexpr IndexTable sources_table{"sources"};
/// The `path_key` of the source of one of its forms: the id of a page that is not withdrawn.
constexpr IndexTable forms_table{"forms"};
/// `fingerprint_prefix`, page id.
constexpr IndexTable fingerprints_table{"fingerprints"};

std::string fingerprint_prefix(std::string_view fingerprint, bool is_withdrawn) {
  return (is_withdrawn ? 'w' : 'l') + std::string(fingerprint);
}

std::vector<Page> pages_by_id(const Snapshot& now, const std::vector<std::string>& ids) {
  std::vector<Page> pages;
  pages.reserve(ids.size());
  for (const std::string& id : ids) pages.push_back(now.get_indexed(pages_table, id));
  return pages;
}

void count(const Page& page, int sign, Tally& sums) {
  sums.tile_bytes += sign * static_cast<std::int64_t>(page.tiles.bytes);
  if (page.is_withdrawn()) return;
  sums.pages += sign;
  for (std::size_t step = 0; step < page.works.size(); ++step) {
    const Progress progress = page.works.at(step).progress;
    Tally::Step& ended = value_for(sums.steps, step_at(step));
    if (progress != Progress::pending)
      (progress == Progress::done ? ended.done : ended.failed) += sign;
  }
  sums.illustrations += sign * page.pictures.count;
  if (page.has_text()) sums.with_text += sign;
  if (page.has_current_tiles()) sums.tiled += sign;
}

void index(Editor& editor, const Page& page, bool is_added) {
  editor.link(fingerprints_table,
              fingerprint_prefix(page.leaf.scan.fingerprint, page.is_withdrawn()) + page.id, "",
              is_added);
  if (page.is_withdrawn()) {
    editor.link(withdrawn_table, page.book_id + page.id, "", is_added);
  } else {
    editor.link(order_table, page.book_id + big_endian(page.index, 4), page.id, is_added);
    editor.link(sources_table, path_key(page.leaf.scan.source.text()), page.id, is_added);
    for (const Form& form : page.leaf.forms)
      editor.link(forms_table, path_key(form.source.text()), page.id, is_added);
  }
  recount(editor, page.book_id, [&](Tally& sums) { count(page, is_added ? 1 : -1, sums); });
  queue_sealing(editor, page.book_id);
}

}  // namespace

TableList page_tables() {
  return {&pages_table,   &order_table, &withdrawn_table,
          &sources_table, &forms_table, &fingerprints_table};
}

std::optional<Page> find_page(const Snapshot& now, std::string_view id) {
  return now.get(pages_table, id);
}

Page listed_page(const Snapshot& now, std::string_view id) {
  auto found = find_page(now, id);
  while (found && !found->successor.empty()) found = find_page(now, found->successor);
  if (!found) fail(Fault::not_found, "There is no page \"{}\".", printable(id));
  if (found->is_withdrawn()) {
    fail(Fault::gone, "The page {} was withdrawn on {}.", id,
         iso_time(found->withdrawn_at).substr(0, 10));
  }
  return std::move(*found);
}

std::optional<Page> page_at(const Snapshot& now, std::string_view source) {
  const auto id = now.get(sources_table, path_key(source));
  return id ? find_page(now, *id) : std::nullopt;
}

std::optional<Page> page_with_form(const Snapshot& now, std::string_view source) {
  const auto id = now.get(forms_table, path_key(source));
  return id ? find_page(now, *id) : std::nullopt;
}

std::vector<Page> pages_of(const Snapshot& now, std::string_view book_id, std::size_t most,
                           std::uint32_t first) {
  std::vector<Page> pages;
  const auto add = [&](std::string_view, std::string_view id) {
    pages.push_back(now.get_indexed(pages_table, id));
    return pages.size() < most;
  };
  now.scan(order_table, book_id, add,
           first == 0 ? "" : std::string(book_id) + big_endian(first - 1, 4));
  return pages;
}

std::vector<Page> withdrawn_pages_of(const Snapshot& now, std::string_view book_id) {
  return pages_by_id(now, now.keys(withdrawn_table, book_id));
}

std::vector<Page> pages_like(const Snapshot& now, std::string_view fingerprint, std::size_t most) {
  return pages_by_id(now,
                     now.keys(fingerprints_table, fingerprint_prefix(fingerprint, false), most));
}

std::vector<Page> withdrawn_pages_like(const Snapshot& now, std::string_view fingerprint,
                                       std::size_t most) {
  return pages_by_id(now,
                     now.keys(fingerprints_table, fingerprint_prefix(fingerprint, true), most));
}

void put(Editor& editor, const Page& page) {
  const auto before = find_page(editor, page.id);
  if (before == page) return;
  // First, while the book's tally has all its pages.
  queue_sealing(editor, page.book_id);
  if (auto& edited = editor.effects().edited_pages) edited->push_back(page.id);
  if (before) index(editor, *before, false);
  index(editor, page, true);
  editor.write(pages_table, page.id, page);
}

}  // namespace platen::store
