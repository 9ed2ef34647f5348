// The operator's routes for single illustrations.

#include "indexer/illustrations/describe.hpp"
#include "server/gallery/edits.hpp"
#include "server/gallery/records.hpp"
#include "store/illustrations/tables.hpp"
#include "store/illustrations/wording.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

/// Empty if the page cannot be read now: a decision is kept all the same.
imaging::Look look_at(const Call& call, const std::string& page_id, const PageBox& box) {
  imaging::Look look;
  try {
    services::with_published_pixels(*call.context, page_id,
                                    [&](const imaging::Master& image, const auto& options) {
                                      look = imaging::look_of(image, box.on(image.size()), options);
                                    });
  } catch (const Error& error) {
    log::warning(
        fmt::format("a box on page {} cannot be compared with others: {}", page_id, error.what()));
  }
  return look;
}

/// As copied from a browser's address bar, it may hold what a URI may not.
std::string web_uri_in(const std::string& given) {
  std::string uri = to_lower(given.substr(0, given.find("://")));
  if ((uri != "http" && uri != "https") || given.size() <= uri.size() + 3)
    fail(Fault::bad_request, "The field uri must start with http:// or https://.");
  for (std::size_t at = uri.size(); at < given.size(); ++at) {
    const std::string c(1, given[at]);
    const bool is_allowed = contains(":/?@!$&'()*+,;=", c) || (c == "#" && !contains(uri, c)) ||
                            (c == "%" && percent_decode(given.substr(at, 3)));
    uri += is_allowed ? c : percent_encode(c);
  }
  return uri;
}

Response remove_remark(const Call& call, bool is_link) {
  const std::int64_t number = parse_integer(call.ids.at(1)).value_or(0);
  call.apply(store::RemoveRemark{
      call.ids.at(0), static_cast<std::uint32_t>(std::clamp<std::int64_t>(number, 0, UINT32_MAX)),
      is_link});
  return record_response(call, call.ids.at(0));
}

}  // namespace

Response add_detection(const Call& call) {
  store::Edits given = edits_in(Body(*call.request, {"bbox", "description", "type", "featured",
                                                     "gallery_quality", "gallery_rationale"}));
  if (!given.box) fail(Fault::bad_request, "The field bbox is needed.");
  const std::string page_id = call.holdings->page(call.ids.at(0)).id;
  given.look = look_at(call, page_id, *given.box);
  given.featured = given.featured.value_or(store::Featured::always);
  const std::uint64_t place =
      call.holdings->context.catalogue->apply({store::AddIllustration{page_id, given}});
  const std::string id = call.read([&](const store::Snapshot& now) {
    return store::illustrations_of(now, page_id).all.at(place).id;
  });
  Response response = record_response(call, id, 201);
  response.add("Location", call.urls.base + "/api/gallery/image/" + id);
  return response;
}

Response edit_record(const Call& call) {
  const Body body(*call.request, {"bbox", "description", "type", "featured", "gallery_quality",
                                  "gallery_rationale", "revision"});
  store::EditIllustration change{call.ids.at(0), revision_seen(*call.request, &body),
                                 edits_in(body)};
  if (change.edits.box)
    change.edits.look = look_at(call, illustration_of(call).page.id, *change.edits.box);
  call.apply(change);
  // In its new place it may have another caption.
  if (change.edits.box)
    indexer::describe_illustrations(call.holdings->context, illustration_of(call).page.id);
  return record_response(call, change.id);
}

Response delete_record(const Call& call) {
  call.apply(store::DeleteIllustration{call.ids.at(0), revision_seen(*call.request, nullptr)});
  return {.status = 204};
}

Response add_note(const Call& call) {
  const Body body(*call.request, {"text"});
  call.apply(store::AddRemark{call.ids.at(0),
                              {.text = body.required_text("text", store::longest_description)}});
  return record_response(call, call.ids.at(0), 201);
}

Response add_link(const Call& call) {
  const Body body(*call.request, {"label", "uri"});
  const std::string uri = web_uri_in(body.required_text("uri", 2000));
  call.apply(store::AddRemark{call.ids.at(0), {.text = body.required_text("label"), .uri = uri}});
  return record_response(call, call.ids.at(0), 201);
}

Response remove_note(const Call& call) {
  return remove_remark(call, false);
}

Response remove_link(const Call& call) {
  return remove_remark(call, true);
}

}  // namespace platen::server
