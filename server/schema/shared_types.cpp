#include "server/schema/shared_types.hpp"

namespace platen::server {

void describe(Fields& out, const ErrorReply& error) {
  out.name("Error");
  out.add("error", error.sentence, "The cause, as a sentence for people");
  out.add_if_set("pageId", error.page_id, "The page on which a deleted illustration stood");
  out.add_if_set("pageUrl", error.page_url, "Where a person reads that page");
  out.add_if_set("canvas", error.canvas, "That page's IIIF canvas");
}

void describe(Fields& out, const PageBox& box) {
  out.name("Box");
  out.add("x", box.x, "The left edge, from 0 to 1 of the page's width");
  out.add("y", box.y, "The top edge, from 0 to 1 of the page's height");
  out.add("width", box.width, "From 0 to 1 of the page's width");
  out.add("height", box.height, "From 0 to 1 of the page's height");
}

void describe(Fields& out, const Rect& box) {
  out.name("PixelBox");
  out.add("x", box.x, "The left edge, in pixels");
  out.add("y", box.y, "The top edge, in pixels");
  out.add("width", box.width, "In pixels");
  out.add("height", box.height, "In pixels");
}

std::optional<double> share_or_null(int per_cent) {
  return per_cent < 0 ? std::nullopt : std::optional(per_cent / 100.0);
}

void add_next(Fields& out, const std::string& url) {
  out.add("next", unless_empty(url), "The address of the next part of the list; null at its end");
}

}  // namespace platen::server
