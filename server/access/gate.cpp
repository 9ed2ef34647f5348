#include "server/access/gate.hpp"

#include "iiif/auth/services.hpp"
#include "indexer/books/survey.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {

using iiif::Access;
using iiif::RestrictionPointer;
using indexer::AccessRule;

Gate::Gate(const indexer::Context& context, const OperatorAccess& operators, bool is_indexing)
    : settings_(context.settings.access),
      catalogue_(context.catalogue),
      operators_(&operators),
      passes_(context.state, *context.catalogue),
      trusts_catalogue_(context.library->traits().has_costly_requests),
      live_(*context.library, settings_.open_thumbnails),
      left_out_(*context.library, context.state.scratch()) {
  const bool has_pages = catalogue_->read(
      [](const store::Snapshot& now) { return now.tally(store::library_tally).pages > 0; });
  if (is_indexing || context.replica != nullptr) return;
  unwatched_library_ = context.library;
  if (!has_pages) return;
  log::warning(
      "with --no-index, a page that is removed from the library stays in lists, searches and the "
      "gallery until platen index runs");
}

Reader Gate::reader_of(const Request& request) const {
  if (request.header("Cookie").empty() && request.header("Authorization").empty()) return {};
  return operators_->is_operator(request) ? Reader{{true, true}} : passes_.reader_of(request);
}

AccessRule Gate::rule_of(const store::Book& book) const {
  return AccessRule::of(book.binding.description, settings_.open_thumbnails);
}

AccessRule Gate::rule_now(const store::Book& book) {
  AccessRule rule = rule_of(book).and_also(live_.of_book(book.binding));
  if (book.binding.kind != store::BookKind::folder) return rule;
  return rule.and_also(live_.of_images_in(book.binding.path, [&](const std::string& path) {
    return catalogue_->read(
        [&](const store::Snapshot& now) { return now.book_at(path).has_value(); });
  }));
}

std::optional<store::Book> Gate::book(const std::string& id) const {
  if (id.empty()) return std::nullopt;
  return catalogue_->read([&](const store::Snapshot& now) { return now.book(id); });
}

RestrictionPointer Gate::restriction_by(const AccessRule& rule) const {
  if (rule.access == Access::open) return nullptr;
  return std::make_shared<const iiif::Restriction>(
      iiif::Restriction{rule.access, rule.open_thumbnails, settings_.institution, settings_.terms,
                        settings_.authentication_1});
}

RestrictionPointer Gate::as_catalogued(const store::Book& book) const {
  return restriction_by(rule_of(book));
}

RestrictionPointer Gate::of_book(const store::Book& book) {
  if (trusts_catalogue_) return as_catalogued(book);
  return restriction_by(rule_now(book));
}

std::optional<store::Book> Gate::book_around(const std::string& file) const {
  return catalogue_->read([&](const store::Snapshot& now) {
    if (auto own = now.book_at(file)) return own;
    const bool is_loose = !store::is_named_as_zip(file) && store::extension_of(file) != "pdf";
    return is_loose ? now.book_at(store::folder_of(file)) : std::nullopt;
  });
}

RestrictionPointer Gate::of_source(const std::string& book_id, const store::PageSource& source) {
  if (const auto known = book(book_id)) {
    require_present(*known, source);
    if (trusts_catalogue_) return as_catalogued(*known);
    return restriction_by(rule_now(*known).and_also(live_.behind_links(source.file, false)));
  }
  if (is_left_out(source))
    fail(Fault::not_found, "There is no image \"{}\" in the library.", printable(source.text()));
  // No file closes a book that has been kept closed after a move.
  const auto around = book_around(source.file);
  const bool is_kept_closed = around && around->binding.has_moved_closed;
  return restriction_by(
      live_.of_file(source.file).and_also(is_kept_closed ? rule_of(*around) : AccessRule{}));
}

bool Gate::is_left_out(const store::PageSource& source) {
  const auto verdict = left_out_.has(source);
  if (verdict) return *verdict;
  // While the scandata cannot be read, the catalogue's word stands.
  return book_around(source.file) && !catalogue_->read([&](const store::Snapshot& now) {
    return now.page_at(source.text()).has_value();
  });
}

void Gate::require_present(const store::Book& book, const store::PageSource& source) const {
  if (unwatched_library_ == nullptr ||
      !indexer::has_been_removed(*unwatched_library_, book.binding, source.file))
    return;
  fail(Fault::gone, "The file of this page is no longer in the library.");
}

void Gate::filter(const Reader& reader, const List& list) {
  store::HiddenBooks hidden;
  catalogue_->read([&](const store::Snapshot& now) {
    now.each_restricted([&](std::string_view id, std::string_view access) {
      if (!reader.cookies.open(access == "clickthrough" ? Access::clickthrough : Access::login))
        hidden.emplace_hint(hidden.end(), id);
    });
  });
  std::set<std::string> checked;
  for (bool is_clean = false; !is_clean;) {
    is_clean = true;
    for (const std::string& id : list(hidden)) {
      if (!checked.insert(id).second) continue;
      if (const auto shown = book(id); shown && reader.may_read(of_book(*shown))) continue;
      hidden.insert(id);
      is_clean = false;
    }
  }
}

void refuse(const iiif::Restriction& restriction, std::string_view base) {
  fail(Fault::unauthorised, "This book is shown only to readers who have {} at {}",
       restriction.access == Access::login ? "logged in" : "accepted the terms of use",
       iiif::access_service_url(base, 2, restriction.access));
}

}  // namespace platen::server
