#include "server/gallery/gallery_inputs.hpp"

#include "server/api/shared_inputs.hpp"
#include "store/illustrations/wording.hpp"

namespace platen::server {
namespace {

constexpr auto longest_text = static_cast<double>(store::longest_description);
constexpr Limits any_name{1, 200};

void add_all_but_box(Inputs& in, services::IllustrationEdit& edit) {
  in.field("description", edit.description, "What it shows", up_to(longest_text));
  in.field("type", edit.type, "Any word, such as woodcut or map", up_to(40));
  in.field("featured", edit.is_featured,
           "True passes any minQuality, false keeps it out of the gallery, and null follows its "
           "quality");
  in.field({"galleryQuality", "gallery_quality"}, edit.quality, "How much it is worth showing",
           zero_to_one);
  in.field({"galleryRationale", "gallery_rationale"}, edit.rationale, "Why it has that quality",
           up_to(longest_text));
}

void add_all_but_name(Inputs& in, services::SetEdit& edit) {
  in.field("description", edit.description, "What it is about", up_to(longest_text));
  in.field("items", edit.items, "The ids of up to 1000 illustrations, in order");
}

}  // namespace

void describe(Inputs& in, services::GalleryRequest& request) {
  in.parameter("bookId", request.book_id, "Only those of this book");
  in.parameter("type", request.type, "Only those of this type");
  in.parameter("minQuality", request.least_quality, "Only those this good, and featured ones",
               zero_to_one);
  in.parameter("verified", request.is_verified, "Whether a model or a person has given the box");
  in.parameter("q", request.words,
               "Each word must start a word of the description, type, notes, links or book");
  describe(in, static_cast<services::ListRequest<>&>(request));
}

void describe(Inputs& in, SimilarQuery& query) {
  add_limit(in, query.limit, "The most that the reply lists; 12 unless given");
}

void describe(Inputs& in, CropQuery& query) {
  in.required_parameter("pageId", query.page_id, "The page");
  in.required_parameter("x", query.box.x, "The left edge, as a share of its width", zero_to_one);
  in.required_parameter("y", query.box.y, "The top edge, as a share of its height", zero_to_one);
  in.required_parameter({"width", "w"}, query.box.width, "As a share of its width", zero_to_one);
  in.required_parameter({"height", "h"}, query.box.height, "As a share of its height", zero_to_one);
}

void describe(Inputs& in, NewIllustration& given) {
  in.body("NewIllustration");
  in.required_field("bbox", given.box.emplace(), "Where it is");
  add_all_but_box(in, given);
}

void describe(Inputs& in, services::IllustrationEdit& edit) {
  in.body("IllustrationPatch");
  in.field("bbox", edit.box, "Where it is");
  add_all_but_box(in, edit);
  in.revision(edit.revision);
}

void describe(Inputs& in, NewNote& note) {
  in.body("NewNote");
  in.required_field("text", note.text, "What it says", {1, longest_text});
}

void describe(Inputs& in, NewLink& link) {
  in.body("NewLink");
  in.required_field("label", link.label, "What it says", any_name);
  in.required_field("uri", link.uri, "An http or https address", {1, 2000});
}

void describe(Inputs& in, NewSet& given) {
  in.body("NewSet");
  in.required_field("name", given.name.emplace(), "Its name", any_name);
  add_all_but_name(in, given);
}

void describe(Inputs& in, services::SetEdit& edit) {
  in.body("SetPatch");
  in.field("name", edit.name, "Its name", any_name);
  add_all_but_name(in, edit);
  in.revision(edit.revision);
}

void describe(Inputs& in, NewSetItem& item) {
  in.body("NewSetItem");
  in.required_field("id", item.illustration_id, "The illustration's id", any_id);
}

}  // namespace platen::server
