#include "services/review/page_facts.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/format.h>

#include "services/published/page.hpp"
#include "services/review/page_layouts.hpp"
#include "store/pages/records.hpp"
#include "store/pages/side.hpp"
#include "store/pages/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "store/review/changes.hpp"
#include "store/review/records.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

using store::PageField;

/// Gathers the patches of one decision about a page, and about those that it is paired with.
class PageDecision {
 public:
  explicit PageDecision(store::Page page) : page_(std::move(page)), patch_{page_.id} {}

  void set_type(const std::string& type) {
    const std::string word = to_lower(type);
    if (!word.empty() && std::ranges::count(store::page_types, word) == 0)
      fail(Fault::bad_request, "The field type must be one of {}, or null.",
           fmt::join(store::page_types, ", "));
    if (!word.empty()) patch_.values.type = word;
    add(PageField::type, word.empty() ? "its type is left to the indexer" : "its type is " + word);
  }

  void set_label(const std::optional<std::string>& label) {
    if (!label) {
      add(PageField::number, "its number is left to the indexer");
      return;
    }
    patch_.values.number = one_line(*label);
    add(PageField::number, "its number is " + (label->empty() ? "none" : one_line(*label)));
  }

  void set_needs_transcription(bool needs) {
    patch_.values.needs_transcription = needs;
    add(PageField::needs_transcription,
        needs ? "it needs transcription" : "it needs no transcription");
  }

  void set_verified(bool is_verified) {
    patch_.values.is_verified = is_verified;
    add(PageField::is_verified, is_verified ? "it is verified" : "it is no longer verified");
  }

  void set_spread(std::optional<bool> is_spread) {
    patch_.values.is_spread = is_spread;
    add(PageField::is_spread, is_spread.value_or(false) ? "it shows two facing pages"
                                                        : "it is not marked as two facing pages");
  }

  void split_at(std::optional<double> share) {
    if (!share) {
      add(PageField::cut, "it is one canvas");
      return;
    }
    if (*share < leftmost_split || *share > rightmost_split)
      fail(Fault::bad_request, "A scan can be split from {} to {} of its width.", leftmost_split,
           rightmost_split);
    patch_.values.cut = static_cast<int>(std::lround(*share * store::Side::whole_width));
    add(PageField::cut, fmt::format("it is split at {:.1f}% of its width", 100 * *share));
  }

  /// Former partners are left single.
  void pair_with(const store::Snapshot& catalogue, const std::string& id) {
    release_partner_of(catalogue, page_);
    patch_.values.spread_with = "";
    if (id.empty()) {
      add(PageField::spread_with, "it is paired with no page");
      return;
    }
    const store::Page other = store::listed_page(catalogue, id);
    if (other.book_id != page_.book_id ||
        (other.index + 1 != page_.index && page_.index + 1 != other.index))
      fail(Fault::bad_request,
           "The field isSpreadWith must be the id of the page before or after this one.");
    release_partner_of(catalogue, other);
    partners_[other.id] = page_.id;
    patch_.values.spread_with = other.id;
    add(PageField::spread_with, "it is a spread with page " + store::label_of(other));
  }

  [[nodiscard]] store::Decide change(std::uint64_t revision) const {
    store::Decide decide{
        page_.book_id,
        fmt::format("Page {}: {}", store::label_of(page_), fmt::join(clauses_, "; ")),
        {patch_},
        {revision, page_.id}};
    for (const auto& [id, partner] : partners_)
      decide.patches.emplace_back(
          store::PagePatch{id, {PageField::spread_with}, {.spread_with = partner}});
    return decide;
  }

 private:
  void add(PageField field, std::string clause) {
    patch_.fields.push_back(field);
    clauses_.push_back(std::move(clause));
  }

  void release_partner_of(const store::Snapshot& catalogue, const store::Page& page) {
    const auto partner = store::find_page(catalogue, page.spread_with());
    if (partner && !partner->is_withdrawn() && partner->id != page_.id) partners_[partner->id] = "";
  }

  store::Page page_;
  store::PagePatch patch_;
  std::map<std::string, std::string> partners_;  ///< Other pages, each with its new partner.
  std::vector<std::string> clauses_;             ///< Of the summary in the log.
};

PageDetails details_of_page(const Context& context, store::Page page) {
  page.text = published_summary(context, page);
  PageDetails details{std::move(page)};
  for (const store::Side& side : store::sides_of(details.page))
    details.canvas_ids.push_back(side.id());
  return details;
}

}  // namespace

PageDetails page_details(const Context& context, const Principal& principal,
                         std::string_view page_id) {
  return details_of_page(context, permitted_page(context, principal, Action::read, page_id));
}

PageDetails edit_page(const Context& context, const Principal& principal, std::string_view page_id,
                      const PageEdit& edit) {
  PageDecision decision(permitted_page(context, principal, Action::edit, page_id));
  if (edit.type) decision.set_type(*edit.type);
  if (edit.label) decision.set_label(*edit.label);
  if (edit.needs_transcription) decision.set_needs_transcription(*edit.needs_transcription);
  if (edit.is_verified) decision.set_verified(*edit.is_verified);
  if (edit.is_spread) decision.set_spread(*edit.is_spread);
  if (edit.split_at) decision.split_at(*edit.split_at);
  if (edit.spread_with) {
    const std::string& partner = *edit.spread_with;
    context.read([&](const store::Snapshot& now) { decision.pair_with(now, partner); });
  }
  apply_as(context, principal, {decision.change(edit.revision)});
  return details_of_page(context, permitted_page(context, principal, Action::edit, page_id));
}

}  // namespace platen::services
