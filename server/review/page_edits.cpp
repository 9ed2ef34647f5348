// The operator's route for the facts of a page.

#include <fmt/format.h>

#include "server/api/book_routes.hpp"
#include "server/review/call.hpp"
#include "store/pages/records.hpp"
#include "store/pages/side.hpp"
#include "store/pages/tables.hpp"
#include "store/review/changes.hpp"
#include "store/review/records.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using store::PageField;

/// What a request asks of a page, and of those that it is paired with.
class PageEdit {
 public:
  PageEdit(const Call& call, store::Page page)
      : call_(&call), page_(std::move(page)), patch_{page_.id} {}

  void read_facts(const Body& body) {
    if (const auto type = body.text("type")) {
      const std::string word = to_lower(*type);
      if (!word.empty() && std::ranges::count(store::page_types, word) == 0)
        fail(Fault::bad_request, "The field type must be one of {}, or null.",
             fmt::join(store::page_types, ", "));
      if (!word.empty()) patch_.values.type = word;
      set(PageField::type,
          word.empty() ? "its type is left to the indexer" : "its type is " + word);
    }
    if (const auto label = body.text("label", 40)) {
      const bool is_left = body.find("label")->is_null();
      if (!is_left) patch_.values.number = one_line(*label);
      set(PageField::number, is_left
                                 ? "its number is left to the indexer"
                                 : "its number is " + (label->empty() ? "none" : one_line(*label)));
    }
    if (const auto needs = body.flag("needs_transcription")) {
      patch_.values.needs_transcription = *needs;
      set(PageField::needs_transcription,
          *needs ? "it needs transcription" : "it needs no transcription");
    }
    if (const auto is_verified = body.flag("is_manually_verified")) {
      patch_.values.is_verified = *is_verified;
      set(PageField::is_verified, *is_verified ? "it is verified" : "it is no longer verified");
    }
  }

  void read_spread(const Body& body) {
    if (const Json* given = body.find("is_spread")) {
      if (!given->is_null()) patch_.values.is_spread = body.flag("is_spread");
      set(PageField::is_spread, patch_.values.is_spread.value_or(false)
                                    ? "it shows two facing pages"
                                    : "it is not marked as two facing pages");
    }
    if (const Json* given = body.find("split_at")) {
      const double share = given->is_null() ? 0 : body.share("split_at").value_or(0);
      if (!given->is_null() && (share < 0.05 || share > 0.95))
        fail(Fault::bad_request, "The field split_at must be from 0.05 to 0.95, or null.");
      patch_.values.cut = static_cast<int>(std::lround(share * store::Side::whole_width));
      set(PageField::cut, given->is_null()
                              ? "it is one canvas"
                              : fmt::format("it is split at {:.1f}% of its width", 100 * share));
    }
    if (const auto other = body.text("is_spread_with")) pair_with(*other);
  }

  [[nodiscard]] store::Decide decision(std::uint64_t revision) const {
    store::Decide change{
        page_.book_id,
        fmt::format("Page {}: {}", store::label_of(page_), fmt::join(deeds_, "; ")),
        {patch_},
        {revision, page_.id}};
    for (const auto& [id, partner] : partners_)
      change.patches.emplace_back(
          store::PagePatch{id, {PageField::spread_with}, {.spread_with = partner}});
    return change;
  }

 private:
  void set(PageField field, std::string deed) {
    patch_.fields.push_back(field);
    deeds_.push_back(std::move(deed));
  }

  /// Former partners are left single.
  void pair_with(const std::string& id) {
    const auto release_partner_of = [&](const store::Page& page) {
      const auto partner = call_->read(
          [&](const store::Snapshot& now) { return store::find_page(now, page.spread_with()); });
      if (partner && !partner->is_withdrawn() && partner->id != page_.id)
        partners_[partner->id] = "";
    };
    release_partner_of(page_);
    patch_.values.spread_with = "";
    if (id.empty()) {
      set(PageField::spread_with, "it is paired with no page");
      return;
    }
    const store::Page other = call_->holdings->page(id);
    if (other.book_id != page_.book_id ||
        (other.index + 1 != page_.index && page_.index + 1 != other.index))
      fail(Fault::bad_request,
           "The field is_spread_with must be the id of the page before or after this one.");
    release_partner_of(other);
    partners_[other.id] = page_.id;
    patch_.values.spread_with = other.id;
    set(PageField::spread_with, "it is a spread with page " + store::label_of(other));
  }

  const Call* call_;
  store::Page page_;
  store::PagePatch patch_;
  std::map<std::string, std::string> partners_;
  std::vector<std::string> deeds_;
};

}  // namespace

Response show_page(const Call& call) {
  const store::Page page = call.holdings->page(call.ids.at(0));
  Json json = page_json(page, call.urls.base);
  json["bookId"] = page.book_id;
  json["proposed"] = {{"type", or_null(page.proposed.type)},
                      {"label", or_null(page.proposed.number)},
                      {"is_spread", page.proposed.is_spread || !page.proposed.spread_with.empty()},
                      {"is_spread_with", or_null(page.proposed.spread_with)}};
  for (const store::Side& side : store::sides_of(page))
    json["canvases"].push_back(call.urls.canvas(side.id()));
  return revised_response(std::move(json), page.revision);
}

Response edit_page(const Call& call) {
  const Body body(*call.request, {"type", "label", "is_spread", "is_spread_with", "split_at",
                                  "needs_transcription", "is_manually_verified", "revision"});
  PageEdit edit(call, call.holdings->page(call.ids.at(0)));
  edit.read_facts(body);
  edit.read_spread(body);
  call.apply(edit.decision(revision_seen(*call.request, &body)));
  return show_page(call);
}

}  // namespace platen::server
