#include "services/gallery/curating.hpp"

#include "indexer/illustrations/describe.hpp"
#include "services/published/page.hpp"
#include "store/illustrations/tables.hpp"
#include "store/illustrations/wording.hpp"
#include "support/error.hpp"
#include "support/log.hpp"
#include "support/text/percent.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

/// Empty if the page cannot be read now: the edit is kept all the same.
imaging::ImageDescriptor descriptor_at(const Context& context, const std::string& page_id,
                                       const PageBox& box) {
  imaging::ImageDescriptor descriptor;
  try {
    with_published_pixels(context, page_id, [&](const imaging::Master& image, const auto& options) {
      descriptor = imaging::descriptor_of(image, box.on(image.size()), options);
    });
  } catch (const Error& error) {
    log::warning(
        fmt::format("a box on page {} cannot be compared with others: {}", page_id, error.what()));
  }
  return descriptor;
}

store::Featured featured_of(std::optional<bool> is_featured) {
  if (!is_featured) return store::Featured::by_score;
  return *is_featured ? store::Featured::always : store::Featured::never;
}

store::Edits edits_to_store(const Context& context, const std::string& page_id,
                            const IllustrationEdit& given) {
  store::Edits edits{
      .description = given.description, .quality = given.quality, .rationale = given.rationale};
  if (given.type) edits.type = to_lower(store::tidy_description(*given.type));
  if (given.is_featured) edits.featured = featured_of(*given.is_featured);
  if (given.box) {
    edits.box = checked_box(*given.box);
    edits.descriptor = descriptor_at(context, page_id, *edits.box);
  }
  return edits;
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

IllustrationDetails as_changed(const Context& context, std::string_view id) {
  return context.read([&](const store::Snapshot& now) {
    return illustration_details_of(context, now, store::existing_illustration(now, id));
  });
}

IllustrationDetails change_remarks(const Context& context, const Principal& principal,
                                   std::string_view id, store::Change change) {
  permitted_illustration(context, principal, Action::edit, id);
  apply_as(context, principal, std::move(change));
  return as_changed(context, id);
}

}  // namespace

IllustrationDetails add_illustration(const Context& context, const Principal& principal,
                                     std::string_view page_id, const IllustrationEdit& given) {
  const store::Page page = permitted_page(context, principal, Action::edit, page_id);
  if (!given.box) fail(Fault::bad_request, "The field bbox is needed.");
  store::Edits edits = edits_to_store(context, page.id, given);
  edits.featured = edits.featured.value_or(store::Featured::always);
  const std::uint64_t place =
      apply_as(context, principal, {store::AddIllustration{page.id, std::move(edits)}});
  return as_changed(context, context.read([&](const store::Snapshot& now) {
    return store::illustrations_of(now, page.id).all.at(place).id;
  }));
}

IllustrationDetails edit_illustration(const Context& context, const Principal& principal,
                                      const std::string& id, const IllustrationEdit& edit) {
  const std::string page_id = permitted_illustration(context, principal, Action::edit, id).page.id;
  apply_as(context, principal,
           {store::EditIllustration{id, edit.revision, edits_to_store(context, page_id, edit)}});
  // In its new place it may have another caption.
  if (edit.box) indexer::describe_illustrations(context, page_id);
  return as_changed(context, id);
}

void delete_illustration(const Context& context, const Principal& principal, const std::string& id,
                         std::uint64_t revision) {
  permitted_illustration(context, principal, Action::edit, id);
  apply_as(context, principal, {store::DeleteIllustration{id, revision}});
}

IllustrationDetails add_note(const Context& context, const Principal& principal,
                             const std::string& id, const std::string& text) {
  return change_remarks(context, principal, id, {store::AddRemark{id, {.text = text}}});
}

IllustrationDetails add_link(const Context& context, const Principal& principal,
                             const std::string& id, const std::string& label,
                             const std::string& uri) {
  return change_remarks(context, principal, id,
                        {store::AddRemark{id, {.text = label, .uri = web_uri_in(uri)}}});
}

IllustrationDetails remove_note(const Context& context, const Principal& principal,
                                const std::string& id, std::uint32_t number) {
  return change_remarks(context, principal, id, {store::RemoveRemark{id, number, false}});
}

IllustrationDetails remove_link(const Context& context, const Principal& principal,
                                const std::string& id, std::uint32_t number) {
  return change_remarks(context, principal, id, {store::RemoveRemark{id, number, true}});
}

}  // namespace platen::services
