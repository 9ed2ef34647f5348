// The members of Snapshot and Editor for illustrations, and the layout of their indexes. An index's
// row has all that a filter needs, so that going through 100,000 decodes no record.

#include <algorithm>
#include <cmath>

#include "store/catalogue/editor.hpp"
#include "store/catalogue/encoding.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::store {
namespace {

using Bytes = std::string_view;

constexpr std::size_t order_bytes = 9;
constexpr char verified_flag = 1;
constexpr char featured_flag = 2;

std::string thousandths(double share) {
  return big_endian(std::llround(share * 1000), 2);
}

double share_in(Bytes two) {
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

std::string spaced_terms(Bytes text) {
  std::string all;
  for (const std::string& term : search_terms(text)) all.append(term).append(" ");
  return all;
}

std::string own_terms(const Illustration& record) {
  std::string all = ' ' + spaced_terms(record.shown.description) + spaced_terms(record.type());
  for (const Remark& remark : record.remarks) all += spaced_terms(remark.text);
  return all;
}

Bytes take_field(Bytes& bytes) {
  const Bytes field = bytes.substr(0, bytes.find('\0'));
  bytes.remove_prefix(field.size() + 1);
  return field;
}

}  // namespace

PageIllustrations Snapshot::illustrations_of(Bytes page_id) const {
  const auto bytes = transaction_->get(tables_->illustrations, page_id);
  return bytes ? decode<PageIllustrations>(*bytes) : PageIllustrations{};
}

PlacedIllustration Snapshot::illustration(Bytes id) const {
  try {
    Page page = listed_page(id.substr(0, id.find(':')));
    PageIllustrations records = illustrations_of(page.id);
    const auto found = std::ranges::find(records.all, id, &Illustration::id);
    if (found != records.all.end()) return {std::move(page), std::move(*found)};
  } catch (const Error& error) {
    if (error.fault() != Fault::not_found) throw;
  }
  fail(Fault::not_found, "There is no illustration \"{}\".", printable(id));
}

PlacedIllustration Snapshot::living_illustration(Bytes id) const {
  PlacedIllustration found = illustration(id);
  if (const Moment deleted_at = found.illustration.deleted_at; deleted_at != 0) {
    fail(Fault::gone, "The illustration {} was deleted on {}.", id,
         iso_time(deleted_at).substr(0, 10));
  }
  return found;
}

void Snapshot::each_in_gallery(const std::function<void(const GalleryRow&)>& visit) const {
  transaction_->scan(tables_->gallery, {}, [&](Bytes key, Bytes value) {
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

void Snapshot::each_picture(Bytes book_id,
                            const std::function<void(const PictureRow&)>& visit) const {
  transaction_->scan(tables_->book_pictures, book_id, [&](Bytes key, Bytes value) {
    const Bytes book = take_field(key);
    const Bytes terms = take_field(value);
    visit({book, key, terms, {reinterpret_cast<const std::int8_t*>(value.data()), value.size()}});
    return true;
  });
}

IllustrationSet Snapshot::listed_set(Bytes id) const {
  const auto bytes = transaction_->get(tables_->sets, id);
  if (!bytes) fail(Fault::not_found, "There is no set \"{}\".", printable(id));
  auto set = decode<IllustrationSet>(*bytes);
  if (set.deleted_at != 0) fail(Fault::gone, "The set {} has been deleted.", id);
  return set;
}

std::vector<IllustrationSet> Snapshot::sets(Bytes after, std::size_t most) const {
  std::vector<IllustrationSet> found;
  const auto add = [&](Bytes, Bytes value) {
    if (auto set = decode<IllustrationSet>(value); set.deleted_at == 0)
      found.push_back(std::move(set));
    return found.size() < most;
  };
  transaction_->scan(tables_->sets, {}, add, after);
  return found;
}

void Editor::put(const IllustrationSet& set) {
  transaction_->put(tables().sets, set.id, encode(set));
}

void Editor::put(Page page, const PageIllustrations& records) {
  const PageIllustrations before = illustrations_of(page.id);
  if (records != before) {
    index(page, before, false);
    index(page, records, true);
    transaction_->put(tables().illustrations, page.id, encode(records));
    mark_unsealed(page.book_id);
  }
  page.pictures.count = std::ranges::count_if(records.all, &Illustration::is_listed);
  put(page);
}

void Editor::index(const Page& page, const PageIllustrations& records, bool is_added) {
  if (page.is_withdrawn() || records.all.empty()) return;
  const Description about = book(page.book_id).value_or(Book{}).binding.description;
  std::string book_terms = spaced_terms(about.title.substr(0, 200)) + spaced_terms(about.year);
  for (const std::string& author : about.authors) book_terms += spaced_terms(author);
  for (const Illustration& record : records.all) {
    if (!record.is_listed()) continue;
    const std::string key = page.book_id + '\0' + record.id;
    if (!is_added) {
      transaction_->erase(tables().book_pictures, key);
      transaction_->erase(tables().gallery, gallery_key(record));
      continue;
    }
    const std::string terms = own_terms(record);
    const imaging::Look& look = record.shown.look;
    transaction_->put(tables().book_pictures, key,
                      terms + '\0' + std::string(look.begin(), look.end()));
    if (record.featured() == Featured::never) continue;
    const auto flags =
        static_cast<char>((record.is_verified() ? verified_flag : 0) |
                          (record.featured() == Featured::always ? featured_flag : 0));
    transaction_->put(tables().gallery, gallery_key(record),
                      fmt::format("{}{}{}{}{}{}{}{}", flags, thousandths(record.shown.quality),
                                  page.book_id, '\0', record.type(), '\0', terms, book_terms));
  }
}

}  // namespace platen::store
