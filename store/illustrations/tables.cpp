#include "store/illustrations/tables.hpp"

#include <algorithm>
#include <cmath>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/database/keys.hpp"
#include "store/encoding/packing.hpp"
#include "store/illustrations/fields.hpp"
#include "store/pages/tables.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

// An index's row has all that a filter needs, so that going through 100,000 decodes no record.
namespace platen::store {

PLATEN_ENCODED(IllustrationSet);
PLATEN_ENCODED(PageIllustrations);

namespace {

/// Page id: PageIllustrations.
constexpr RecordTable<PageIllustrations> illustrations_table{"illustrations",
                                                             "a page's illustrations"};
/// `gallery_key`: a GalleryRow.
constexpr IndexTable gallery_table{"gallery"};
/// Book id, and the id of a listed illustration: a PictureRow.
constexpr IndexTable pictures_table{"book_pictures"};
/// Id: IllustrationSet.
constexpr RecordTable<IllustrationSet> sets_table{"sets", "a set"};

constexpr std::size_t order_bytes = 9;
constexpr char verified_flag = 1;
constexpr char featured_flag = 2;

std::string thousandths(double share) {
  return big_endian(std::llround(share * 1000), 2);
}

double share_in(std::string_view two) {
  return ((static_cast<std::uint8_t>(two[0]) * 256) + static_cast<std::uint8_t>(two[1])) / 1000.0;
}

/// People's first, the latest leading; then by confidence and quality.
std::string gallery_key(const Illustration& record) {
  const Finding& shown = record.shown;
  if (shown.origin == Origin::manual)
    return 'a' + big_endian(~static_cast<std::uint64_t>(record.detected_at)) + record.id;
  return 'b' + thousandths(1 - shown.confidence) + thousandths(1 - shown.quality) +
         big_endian(0, 4) + record.id;
}

std::string spaced_terms(std::string_view text) {
  std::string all;
  for (const std::string& term : search_terms(text)) all.append(term).append(" ");
  return all;
}

std::string own_terms(const Illustration& record) {
  std::string all = ' ' + spaced_terms(record.shown.description) + spaced_terms(record.type());
  for (const Remark& remark : record.remarks) all += spaced_terms(remark.text);
  return all;
}

/// What is said of a single object is said of its picture.
std::string object_terms(const Description& about) {
  constexpr std::size_t most_bytes = 4000;  // Every search goes through all rows.
  std::string all;
  for (const std::string_view name : {field::title, field::subject, field::summary}) {
    const DescriptionField* given = about.find(name);
    if (given == nullptr) continue;
    for (const iiif::Text& value : given->values) all += spaced_terms(value.text);
  }
  all.resize(all.rfind(' ', most_bytes) + 1);
  return all;
}

std::string_view take_field(std::string_view& bytes) {
  const std::string_view field = bytes.substr(0, bytes.find('\0'));
  bytes.remove_prefix(field.size() + 1);
  return field;
}

void index_rows(Editor& editor, const Page& page, const PageIllustrations& records, bool is_added) {
  if (page.is_withdrawn() || records.all.empty()) return;
  const BookSource book = find_book(editor, page.book_id).value_or(Book{}).source;
  const Description& about = book.description;
  std::string book_terms = spaced_terms(about.title.substr(0, 200)) + spaced_terms(about.year);
  for (const std::string& author : about.authors) book_terms += spaced_terms(author);
  if (book.kind == BookKind::image) book_terms += object_terms(about);
  for (const Illustration& record : records.all) {
    if (!record.is_listed()) continue;
    const std::string key = page.book_id + '\0' + record.id;
    if (!is_added) {
      editor.remove(pictures_table, key);
      editor.remove(gallery_table, gallery_key(record));
      continue;
    }
    const std::string terms = own_terms(record);
    const imaging::ImageDescriptor& descriptor = record.shown.descriptor;
    editor.write(pictures_table, key,
                 terms + '\0' + std::string(descriptor.begin(), descriptor.end()));
    if (record.featured() == Featured::never) continue;
    const auto flags =
        static_cast<char>((record.is_verified() ? verified_flag : 0) |
                          (record.featured() == Featured::always ? featured_flag : 0));
    editor.write(gallery_table, gallery_key(record),
                 fmt::format("{}{}{}{}{}{}{}{}", flags, thousandths(record.shown.quality),
                             page.book_id, '\0', record.type(), '\0', terms, book_terms));
  }
}

}  // namespace

TableList illustration_tables() {
  return {&illustrations_table, &gallery_table, &pictures_table, &sets_table};
}

PageIllustrations illustrations_of(const Snapshot& now, std::string_view page_id) {
  return now.get(illustrations_table, page_id).value_or(PageIllustrations{});
}

PlacedIllustration cited_illustration(const Snapshot& now, std::string_view id) {
  try {
    Page page = listed_page(now, id.substr(0, id.find(':')));
    PageIllustrations records = illustrations_of(now, page.id);
    const auto found = std::ranges::find(records.all, id, &Illustration::id);
    if (found != records.all.end()) return {std::move(page), std::move(*found)};
  } catch (const Error& error) {
    if (error.fault() != Fault::not_found) throw;
  }
  fail(Fault::not_found, "There is no illustration \"{}\".", printable(id));
}

PlacedIllustration existing_illustration(const Snapshot& now, std::string_view id) {
  PlacedIllustration found = cited_illustration(now, id);
  if (const Moment deleted_at = found.illustration.deleted_at; deleted_at != 0) {
    fail(Fault::gone, "The illustration {} was deleted on {}.", id,
         iso_time(deleted_at).substr(0, 10));
  }
  return found;
}

void each_in_gallery(const Snapshot& now, const std::function<void(const GalleryRow&)>& visit) {
  now.scan(gallery_table, {}, [&](std::string_view key, std::string_view value) {
    GalleryRow row{.key = key,
                   .id = key.substr(order_bytes),
                   .quality = share_in(value.substr(1)),
                   .is_verified = (value[0] & verified_flag) != 0,
                   .is_featured = (value[0] & featured_flag) != 0};
    value.remove_prefix(3);
    row.book_id = take_field(value);
    row.type = take_field(value);
    row.terms = value;
    visit(row);
    return true;
  });
}

void each_picture(const Snapshot& now, std::string_view book_id,
                  const std::function<void(const PictureRow&)>& visit) {
  now.scan(pictures_table, book_id, [&](std::string_view key, std::string_view value) {
    const std::string_view book = take_field(key);
    const std::string_view terms = take_field(value);
    visit({book, key, terms, {reinterpret_cast<const std::int8_t*>(value.data()), value.size()}});
    return true;
  });
}

IllustrationSet listed_set(const Snapshot& now, std::string_view id) {
  auto set = now.get(sets_table, id);
  if (!set) fail(Fault::not_found, "There is no set \"{}\".", printable(id));
  if (set->deleted_at != 0) fail(Fault::gone, "The set {} has been deleted.", id);
  return std::move(*set);
}

std::vector<IllustrationSet> illustration_sets(const Snapshot& now, std::string_view after,
                                               std::size_t most) {
  std::vector<IllustrationSet> found;
  const auto add = [&](IllustrationSet set) {
    if (set.deleted_at == 0) found.push_back(std::move(set));
    return found.size() < most;
  };
  now.scan(sets_table, {}, add, after);
  return found;
}

void put(Editor& editor, Page page, const PageIllustrations& records) {
  const PageIllustrations before = illustrations_of(editor, page.id);
  PageIllustrations after = records;
  after.revision = before.revision;
  if (after != before) {
    editor.advance(after.revision);
    index_rows(editor, page, before, false);
    index_rows(editor, page, after, true);
    editor.write(illustrations_table, page.id, after);
    mark_unsealed(editor, page.book_id);
  }
  page.pictures.count = std::ranges::count_if(records.all, &Illustration::is_listed);
  put(editor, page);
}

void put(Editor& editor, const IllustrationSet& set) {
  editor.write(sets_table, set.id, set);
}

void index_illustrations(Editor& editor, const Page& page, bool is_added) {
  index_rows(editor, page, illustrations_of(editor, page.id), is_added);
}

}  // namespace platen::store
