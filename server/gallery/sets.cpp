// Named sets of illustrations.

#include "server/gallery/records.hpp"
#include "store/illustrations/tables.hpp"
#include "store/illustrations/wording.hpp"
#include "store/presentation/manifests.hpp"
#include "support/hash.hpp"

namespace platen::server {
namespace {

using store::EditSet;
using store::Snapshot;

Json summary_json(const Call& call, const store::IllustrationSet& set) {
  return {{"id", set.id},
          {"url", call.urls.base + "/api/gallery/sets/" + set.id},
          {"manifest", call.urls.manifest(set.id)},
          {"name", set.name},
          {"description", set.description},
          {"revision", set.revision}};
}

Response set_response(const Call& call, const std::string& id, int status = 200) {
  const store::IllustrationSet set = services::permitted_set(*call.context, call.principal, id);
  return call.read([&](const Snapshot& now) {
    Json json = summary_json(call, set);
    json["items"] = Json::array();
    for (const auto& found : store::items_of(now, set))
      json["items"].push_back(item_json(call, now, found));
    return revised_response(std::move(json), set.revision, status);
  });
}

Response change_set(const Call& call, const EditSet& change, int status = 200) {
  call.apply(change);
  return set_response(call, change.id, status);
}

}  // namespace

Response list_sets(const Call& call) {
  const std::size_t limit = limit_of(*call.request);
  const std::string after = call.request->parameter("after").value_or("").substr(0, 64);
  auto sets = call.read(
      [&](const Snapshot& now) { return store::illustration_sets(now, after, limit + 1); });
  Json next;
  if (sets.size() > limit) {
    sets.pop_back();
    next =
        fmt::format("{}/api/gallery/sets?limit={}&after={}", call.urls.base, limit, sets.back().id);
  }
  Json listed = Json::array();
  for (const store::IllustrationSet& set : sets) listed.push_back(summary_json(call, set));
  return json_response({{"sets", std::move(listed)}, {"next", next}});
}

Response show_set(const Call& call) {
  return set_response(call, call.ids.at(0));
}

Response add_set(const Call& call) {
  const Body body(*call.request, {"name", "description", "items"});
  const EditSet change{.id = std::string(store::set_prefix) + random_hex(12),
                       .action = EditSet::Action::create,
                       .name = body.required_text("name"),
                       .description = body.text("description", store::longest_description),
                       .items = body.ids("items")};
  Response response = change_set(call, change, 201);
  response.add("Location", call.urls.base + "/api/gallery/sets/" + change.id);
  return response;
}

Response edit_set(const Call& call) {
  const Body body(*call.request, {"name", "description", "items", "revision"});
  EditSet change{.id = call.ids.at(0),
                 .revision = revision_seen(*call.request, &body),
                 .description = body.text("description", store::longest_description),
                 .items = body.ids("items")};
  if (body.find("name")) change.name = body.required_text("name");
  return change_set(call, change);
}

Response delete_set(const Call& call) {
  call.apply(
      EditSet{call.ids.at(0), EditSet::Action::remove, revision_seen(*call.request, nullptr)});
  return {.status = 204};
}

Response add_to_set(const Call& call) {
  return change_set(
      call, {.id = call.ids.at(0), .added = Body(*call.request, {"id"}).required_text("id")});
}

Response remove_from_set(const Call& call) {
  return change_set(call, {.id = call.ids.at(0), .removed = call.ids.at(1)});
}

}  // namespace platen::server
