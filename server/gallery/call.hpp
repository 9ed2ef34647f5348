#pragma once

#include <string>
#include <vector>

#include "iiif/presentation/addresses.hpp"
#include "server/api/body.hpp"
#include "server/pages/web_files.hpp"
#include "server/presentation/holdings.hpp"

namespace platen::server {

/// A request to one of the gallery's routes.
struct GalleryCall {
  const Holdings* holdings;
  WebFiles* web_files;
  const Request* request;
  iiif::Addresses urls;
  std::vector<std::string> ids;  ///< From the path, decoded.

  template <class Look>
  [[nodiscard]] auto read(const Look& look) const {
    return holdings->context.catalogue->read(look);
  }
  template <class What>
  void apply(What what) const {
    holdings->context.catalogue->apply({std::move(what)});
  }
  /// The one that the path names.
  [[nodiscard]] store::PlacedIllustration illustration() const {
    return read([&](const store::Snapshot& now) { return now.living_illustration(ids.at(0)); });
  }
};

/// Runs `work` on the page's stored tiles, or else on its master.
void with_pixels(
    const Holdings& holdings, const std::string& page_id,
    const std::function<void(const imaging::Master&, const imaging::RenderOptions&)>& work);

/// The revision that the client has seen, from the body or from If-Match; 0 if it names none.
std::uint64_t revision_seen(const Request& request, const Body* body);

// GET
Response list_gallery(const GalleryCall& call);
Response list_types(const GalleryCall& call);
Response list_similar(const GalleryCall& call);
Response list_detections(const GalleryCall& call);
Response show_record(const GalleryCall& call);
Response redirect_to_crop(const GalleryCall& call);
Response show_picture_page(const GalleryCall& call);
Response show_card(const GalleryCall& call);
Response list_sets(const GalleryCall& call);
Response show_set(const GalleryCall& call);

/// For people, in place of a picture's page. `cause` is a sentence.
Response absent_picture_page(const GalleryCall& call, int status, std::string_view cause,
                             const std::string& page_url);

// The operator's.
Response add_detection(const GalleryCall& call);
Response edit_record(const GalleryCall& call);
Response delete_record(const GalleryCall& call);
Response add_note(const GalleryCall& call);
Response add_link(const GalleryCall& call);
Response remove_note(const GalleryCall& call);
Response remove_link(const GalleryCall& call);
Response add_set(const GalleryCall& call);
Response edit_set(const GalleryCall& call);
Response delete_set(const GalleryCall& call);
Response add_to_set(const GalleryCall& call);
Response remove_from_set(const GalleryCall& call);

}  // namespace platen::server
