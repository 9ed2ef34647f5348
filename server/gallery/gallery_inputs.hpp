#pragma once

#include "server/schema/inputs.hpp"
#include "services/gallery/curating.hpp"
#include "services/gallery/sets.hpp"

// What the gallery's routes read from a request.
namespace platen::server {

struct SimilarQuery {
  std::int64_t limit = 12;
};

struct CropQuery {
  std::string page_id;
  PageBox box;
};

struct NewIllustration : services::IllustrationEdit {};

struct NewNote {
  std::string text;
};

struct NewLink {
  std::string label;
  std::string uri;
};

struct NewSet : services::SetEdit {};

struct NewSetItem {
  std::string illustration_id;
};

void describe(Inputs& in, services::GalleryRequest& request);
void describe(Inputs& in, SimilarQuery& query);
void describe(Inputs& in, CropQuery& query);
void describe(Inputs& in, NewIllustration& given);
void describe(Inputs& in, services::IllustrationEdit& edit);
void describe(Inputs& in, NewNote& note);
void describe(Inputs& in, NewLink& link);
void describe(Inputs& in, NewSet& given);
void describe(Inputs& in, services::SetEdit& edit);
void describe(Inputs& in, NewSetItem& item);

}  // namespace platen::server
