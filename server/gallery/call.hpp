#pragma once

#include <string>

#include "server/api/revision.hpp"
#include "server/routing/route.hpp"
#include "store/illustrations/tables.hpp"

namespace platen::server {

/// The one that the path names.
inline store::PlacedIllustration illustration_of(const Call& call) {
  return call.read([&](const store::Snapshot& now) {
    return store::existing_illustration(now, call.ids.at(0));
  });
}

// GET
Response list_gallery(const Call& call);
Response list_types(const Call& call);
Response list_similar(const Call& call);
Response list_detections(const Call& call);
Response show_record(const Call& call);
Response redirect_to_crop(const Call& call);
Response show_picture_page(const Call& call);
Response show_card(const Call& call);
Response list_sets(const Call& call);
Response show_set(const Call& call);

/// For people, in place of a picture's page. `cause` is a sentence.
Response absent_picture_page(const Call& call, int status, std::string_view cause,
                             const std::string& page_url);

// The operator's.
Response add_detection(const Call& call);
Response edit_record(const Call& call);
Response delete_record(const Call& call);
Response add_note(const Call& call);
Response add_link(const Call& call);
Response remove_note(const Call& call);
Response remove_link(const Call& call);
Response add_set(const Call& call);
Response edit_set(const Call& call);
Response delete_set(const Call& call);
Response add_to_set(const Call& call);
Response remove_from_set(const Call& call);

}  // namespace platen::server
