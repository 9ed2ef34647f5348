#include "server/access/gate.hpp"

#include "iiif/auth/services.hpp"
#include "support/error.hpp"

namespace platen::server {

using iiif::Access;
using iiif::RestrictionPointer;
using indexer::AccessRule;

Gate::Gate(const indexer::Context& context, const OperatorAccess& operators)
    : settings_(context.settings.access),
      catalogue_(context.catalogue),
      operators_(&operators),
      passes_(context.state),
      trusts_catalogue_(context.library->is_bucket()),
      live_(*context.library, settings_.open_thumbnails) {}

Reader Gate::reader_of(const Request& request) const {
  if (request.header("Cookie").empty() && request.header("Authorization").empty()) return {};
  return operators_->is_operator(request) ? Reader{{true, true}} : passes_.reader_of(request);
}

AccessRule Gate::rule_of(const store::Book& book) const {
  return AccessRule::of(book.binding.description, settings_.open_thumbnails);
}

std::optional<store::Book> Gate::book(const std::string& id) const {
  if (id.empty()) return std::nullopt;
  return catalogue_->read([&](const store::Snapshot& now) { return now.book(id); });
}

RestrictionPointer Gate::restriction_by(const AccessRule& rule) const {
  if (rule.access == Access::open) return nullptr;
  return std::make_shared<const iiif::Restriction>(
      iiif::Restriction{rule.access, rule.open_thumbnails, settings_.institution, settings_.terms});
}

RestrictionPointer Gate::as_catalogued(const store::Book& book) const {
  return restriction_by(rule_of(book));
}

RestrictionPointer Gate::of_book(const store::Book& book) {
  if (trusts_catalogue_) return as_catalogued(book);
  return restriction_by(rule_of(book).and_also(live_.of_book(book.binding)));
}

RestrictionPointer Gate::of_file(const std::string& book_id, const std::string& file) {
  const auto known = book(book_id);
  if (!known) return restriction_by(live_.of_file(file));
  if (trusts_catalogue_) return as_catalogued(*known);
  const AccessRule live = live_.of_book(known->binding).and_also(live_.behind_links(file, false));
  return restriction_by(rule_of(*known).and_also(live));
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
