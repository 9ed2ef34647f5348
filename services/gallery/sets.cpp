#include "services/gallery/sets.hpp"

#include <utility>

#include "store/illustrations/tables.hpp"
#include "store/presentation/manifests.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"

namespace platen::services {
namespace {

using store::EditSet;

SetSummary set_summary_of(const store::IllustrationSet& set) {
  return {set.id, set.name, set.description, set.revision};
}

SetDetails change_set(const Context& context, const Principal& principal, const EditSet& change) {
  require(principal, Action::edit);
  apply_as(context, principal, {change});
  return set_details(context, principal, change.id);
}

}  // namespace

Listing<SetSummary> list_sets(const Context& context, const Principal& principal,
                              const ListRequest<>& part) {
  require(principal, Action::describe);
  constexpr std::size_t longest_id = 64;
  const std::string after = part.after.value_or("").substr(0, longest_id);
  Listing<SetSummary> listing;
  for (const store::IllustrationSet& set : context.read([&](const store::Snapshot& now) {
         return store::illustration_sets(now, after, part.limit + 1);
       })) {
    if (std::cmp_less(listing.items.size(), part.limit)) {
      listing.items.push_back(set_summary_of(set));
    } else {
      listing.next = listing.items.back().id;
    }
  }
  return listing;
}

SetDetails set_details(const Context& context, const Principal& principal, std::string_view id) {
  const store::IllustrationSet set = permitted_set(context, principal, id);
  SetDetails details{set_summary_of(set)};
  context.read([&](const store::Snapshot& now) {
    for (store::PlacedIllustration& found : store::items_of(now, set))
      details.items.push_back(gallery_item_of(context, now, std::move(found)));
  });
  return details;
}

SetDetails add_set(const Context& context, const Principal& principal, const SetEdit& given) {
  if (!given.name) fail(Fault::bad_request, "The field name is needed.");
  return change_set(context, principal,
                    {.id = std::string(store::set_prefix) + random_hex(12),
                     .action = EditSet::Action::create,
                     .name = given.name,
                     .description = given.description,
                     .items = given.items});
}

SetDetails edit_set(const Context& context, const Principal& principal, const std::string& id,
                    const SetEdit& edit) {
  return change_set(context, principal,
                    {.id = id,
                     .revision = edit.revision,
                     .name = edit.name,
                     .description = edit.description,
                     .items = edit.items});
}

void delete_set(const Context& context, const Principal& principal, const std::string& id,
                std::uint64_t revision) {
  require(principal, Action::edit);
  apply_as(context, principal, {EditSet{id, EditSet::Action::remove, revision}});
}

SetDetails add_to_set(const Context& context, const Principal& principal, const std::string& id,
                      const std::string& illustration_id) {
  return change_set(context, principal, {.id = id, .added = illustration_id});
}

SetDetails remove_from_set(const Context& context, const Principal& principal,
                           const std::string& id, const std::string& illustration_id) {
  return change_set(context, principal, {.id = id, .removed = illustration_id});
}

}  // namespace platen::services
