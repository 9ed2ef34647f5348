// The operator's routes for single illustrations.

#include "server/gallery/edits.hpp"
#include "server/gallery/records.hpp"
#include "store/illustrations/wording.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

/// Empty if the page cannot be read now: a decision is kept all the same.
imaging::Look look_at(const GalleryCall& call, const std::string& page_id, const PageBox& box) {
  imaging::Look look;
  try {
    with_pixels(*call.holdings, page_id, [&](const imaging::Master& image, const auto& options) {
      look = imaging::look_of(image, box.on(image.size()), options);
    });
  } catch (const Error& error) {
    log::warning(
        fmt::format("a box on page {} cannot be compared with others: {}", page_id, error.what()));
  }
  return look;
}

Response remove_remark(const GalleryCall& call, bool is_link) {
  const std::int64_t number = parse_integer(call.ids.at(1)).value_or(0);
  call.apply(store::RemoveRemark{
      call.ids.at(0), static_cast<std::uint32_t>(std::clamp<std::int64_t>(number, 0, UINT32_MAX)),
      is_link});
  return record_response(call, call.ids.at(0));
}

}  // namespace

Response add_detection(const GalleryCall& call) {
  const store::Edits given =
      edits_in(Body(*call.request, {"bbox", "description", "type", "featured", "gallery_quality",
                                    "gallery_rationale"}));
  if (!given.box) fail(Fault::bad_request, "The field bbox is needed.");
  const std::string page_id = call.holdings->page(call.ids.at(0)).id;
  const store::Finding finding{.origin = store::Origin::manual,
                               .box = *given.box,
                               .description = given.description.value_or(""),
                               .type = given.type.value_or(""),
                               .confidence = 1,
                               .quality = given.quality.value_or(store::good_quality),
                               .rationale = given.rationale.value_or("Chosen by a person."),
                               .look = look_at(call, page_id, *given.box)};
  const std::uint64_t index = call.apply(
      store::AddIllustration{page_id, finding, given.featured.value_or(store::Featured::always)});
  const std::string id = fmt::format("{}:{}", page_id, index);
  Response response = record_response(call, id, 201);
  response.add("Location", call.urls.base + "/api/gallery/image/" + id);
  return response;
}

Response edit_record(const GalleryCall& call) {
  const Body body(*call.request, {"bbox", "description", "type", "featured", "gallery_quality",
                                  "gallery_rationale", "revision"});
  store::EditIllustration change{call.ids.at(0), revision_seen(*call.request, &body),
                                 edits_in(body)};
  if (change.edits.box)
    change.edits.look = look_at(call, call.illustration().page.id, *change.edits.box);
  call.apply(change);
  return record_response(call, change.id);
}

Response delete_record(const GalleryCall& call) {
  call.apply(store::DeleteIllustration{call.ids.at(0), revision_seen(*call.request, nullptr)});
  return {.status = 204};
}

Response add_note(const GalleryCall& call) {
  const Body body(*call.request, {"text"});
  call.apply(store::AddRemark{call.ids.at(0),
                              {.text = body.required_text("text", store::longest_description)}});
  return record_response(call, call.ids.at(0), 201);
}

Response add_link(const GalleryCall& call) {
  const Body body(*call.request, {"label", "uri"});
  const std::string given = body.required_text("uri", 2000);
  const std::string scheme = to_lower(given.substr(0, given.find("://")));
  if ((scheme != "http" && scheme != "https") || given.size() <= scheme.size() + 3)
    fail(Fault::bad_request, "The field uri must start with http:// or https://.");
  // As copied from a browser's address bar, it may hold any letter.
  std::string uri;
  for (const char c : given)
    uri += is_alphanumeric(c) || contains("-._~:/?#[]@!$&'()*+,;=%", {&c, 1})
               ? std::string(1, c)
               : percent_encode({&c, 1});
  call.apply(store::AddRemark{call.ids.at(0), {.text = body.required_text("label"), .uri = uri}});
  return record_response(call, call.ids.at(0), 201);
}

Response remove_note(const GalleryCall& call) {
  return remove_remark(call, false);
}

Response remove_link(const GalleryCall& call) {
  return remove_remark(call, true);
}

}  // namespace platen::server
