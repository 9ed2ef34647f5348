#include "server/schema/documents.hpp"

namespace platen::server::documents {
namespace {

using Properties = std::vector<Property>;

Schema open_object(std::string_view name, Properties properties) {
  return {.type = "object",
          .name = name,
          .properties = std::move(properties),
          .has_other_properties = true};
}

Schema any_object() {
  return open_object("IiifObject", {});
}

Property needed(std::string_view name, std::string_view type, std::string_view description) {
  return {name, {type}, description, true};
}

Property list(std::string_view name, std::string_view description, Schema item = any_object()) {
  return {name, Schema::array_of(std::move(item)), description};
}

/// In Image and Presentation 2, and in Content Search 1.
Schema older(std::string_view name, Properties own) {
  own.insert(own.begin(),
             {needed("@id", "string", "Its address"), needed("@type", "string", "Its class")});
  return open_object(name, std::move(own));
}

/// In Image and Presentation 3, and in Content Search 2.
Schema newer(std::string_view name, Properties own) {
  own.insert(own.begin(),
             {needed("id", "string", "Its address"), needed("type", "string", "Its class")});
  return open_object(name, std::move(own));
}

Property label_2() {
  return {"label", {"string"}, "Its name for people"};
}

Property label_in_languages_2() {
  const Schema one{.alternatives = {{"string"}, any_object()}};
  return {"label",
          {.alternatives = {{"string"}, any_object(), Schema::array_of(one)}},
          "Its name for people. A text whose language is known is an object with @language"};
}

Property label_3() {
  return {"label", any_object(), "Its name for people: a list of texts for each language"};
}

Properties with_size(Properties others) {
  others.push_back(needed("width", "integer", "In pixels"));
  others.push_back(needed("height", "integer", "In pixels"));
  return others;
}

Schema annotation_2() {
  return older("Annotation2", {{"motivation", {"string"}, "What it is for"},
                               {"resource", any_object(), "Its content"},
                               {"on", {"string"}, "The canvas, or a part of it"}});
}

Schema annotation_3() {
  return newer("Annotation3", {{"motivation", {"string"}, "What it is for"},
                               {"body", any_object(), "Its content"},
                               {"target", {"string"}, "The canvas, or a part of it"}});
}

Schema canvas_2() {
  return older("Canvas2", with_size({label_2(), list("images", "What paints it", annotation_2())}));
}

Schema annotation_page_3() {
  return newer("AnnotationPage3", {list("items", "In reading order", annotation_3())});
}

Schema canvas_3() {
  return newer("Canvas3",
               with_size({label_3(), list("items", "What paints it", annotation_page_3())}));
}

Schema sequence_2() {
  return older("Sequence2", {list("canvases", "The pages", canvas_2())});
}

Schema either(Schema old_version, Schema new_version) {
  return {.alternatives = {std::move(new_version), std::move(old_version)}};
}

/// The Accept header chooses between its two media types.
void json_ld(Operation& operation, std::string_view description, const Schema& schema) {
  operation.replies.push_back(
      {200, description, {{json_type, schema}, {"application/ld+json", schema}}});
  operation.may_be_unchanged();
}

}  // namespace

void html_page(Operation& operation) {
  operation.gives("A page for people", {"text/html"});
  operation.may_be_unchanged();
}

void plain_text(Operation& operation) {
  operation.gives("The text, in UTF-8", {"text/plain"});
  operation.may_be_unchanged();
}

void image_service(Operation& operation) {
  operation.redirects("To its info.json");
}

void image_information(Operation& operation) {
  const Properties shared =
      with_size({list("sizes", "The whole sizes that are quickest to get"),
                 list("tiles", "The size of its tiles, and their scale factors")});
  const Schema information =
      either(older("ImageInformation2", shared), newer("ImageInformation3", shared));
  json_ld(operation, "The info.json of IIIF Image 2.1 or 3.0", information);
  const Operation::Reply& open = operation.replies.front();
  operation.replies.push_back(
      {401, "With IIIF Authentication 1.0, the same tells a viewer how to log in", open.contents});
}

void image(Operation& operation) {
  operation.gives("The image, in the format that the path names",
                  {"image/jpeg", "image/png", "image/webp", "image/tiff", "image/gif", "image/jp2",
                   "application/pdf"});
  operation.may_be_unchanged();
}

void collection(Operation& operation) {
  operation.takes("part", "Which part of a long collection, as the collection links to it",
                  {.type = "integer", .limits = {0}});
  json_ld(
      operation, "A collection of IIIF Presentation 2.1 or 3.0",
      either(older("Collection2", {label_in_languages_2(), list("collections", "Its collections"),
                                   list("manifests", "Its books")}),
             newer("Collection3", {label_3(), list("items", "Its collections and books")})));
}

void manifest(Operation& operation) {
  const Property metadata = list("metadata", "Its description, as labels and values");
  const Property structures = list("structures", "Its table of contents");
  json_ld(operation, "A manifest of IIIF Presentation 2.1 or 3.0",
          either(older("Manifest2", {label_in_languages_2(), metadata, structures,
                                     list("sequences", "Its one order of pages", sequence_2())}),
                 newer("Manifest3",
                       {label_3(), metadata, structures, list("items", "The pages", canvas_3())})));
}

void sequence(Operation& operation) {
  json_ld(operation, "A sequence of IIIF Presentation 2.1", sequence_2());
}

void range(Operation& operation) {
  json_ld(
      operation, "A range of IIIF Presentation 2.1 or 3.0",
      either(older("Range2", {label_in_languages_2(), list("canvases", "Its pages", {"string"})}),
             newer("Range3", {label_3(), list("items", "Its pages, or the ranges in it")})));
}

void canvas(Operation& operation) {
  json_ld(operation, "A canvas of IIIF Presentation 3.0, or of 2.1 if Accept names that profile",
          either(canvas_2(), canvas_3()));
}

void annotation_page(Operation& operation) {
  json_ld(operation, "An annotation list of IIIF Presentation 2.1, or an annotation page of 3.0",
          either(older("AnnotationList2", {list("resources", "In reading order", annotation_2())}),
                 annotation_page_3()));
}

void annotation(Operation& operation) {
  json_ld(operation, "An annotation of IIIF Presentation 2.1 or 3.0",
          either(annotation_2(), annotation_3()));
}

void search_results(Operation& operation) {
  const Schema results =
      either(older("SearchResults1", {list("resources", "What matches", annotation_2()),
                                      list("hits", "The words around each match"),
                                      {"next", {"string"}, "The next page of results"}}),
             newer("SearchResults2", {list("items", "What matches", annotation_3()),
                                      list("annotations", "The words around each match"),
                                      {"next", any_object(), "The next page of results"}}));
  operation.replies.push_back(
      {200, "A page of results of IIIF Content Search 1.0 or 2.0", {{json_type, results}}});
  operation.may_be_unchanged();
}

void search_terms(Operation& operation) {
  const Schema terms = either(older("TermList1", {list("terms", "The words, with their counts")}),
                              newer("TermPage2", {list("items", "The words, with their counts")}));
  operation.replies.push_back(
      {200, "The terms of IIIF Content Search 1.0 or 2.0", {{json_type, terms}}});
  operation.may_be_unchanged();
}

void access_token(Operation& operation) {
  operation.takes("messageId", "The viewer's id for this request. With it, the answer is a page");
  operation.takes("origin", "The viewer's origin, to which that page posts the token");
  const Schema token =
      open_object("AccessToken1", {needed("accessToken", "string", "To send as a bearer token"),
                                   needed("expiresIn", "integer", "In seconds")});
  operation.replies.push_back({200,
                               "The token of IIIF Authentication 1.0, or a page that posts one",
                               {{json_type, token}, {"text/html", {"string"}}}});
  const Schema refusal = open_object(
      "AccessTokenError1", {needed("error", "string", "missingCredentials or invalidCredentials"),
                            needed("description", "string", "The cause, as a sentence")});
  operation.replies.push_back({401, "The request has no valid cookie", {{json_type, refusal}}});
}

void probe_result(Operation& operation) {
  const Schema result = open_object(
      "ProbeResult2", {needed("type", "string", "Its class"),
                       needed("status", "integer", "The status that the image would have")});
  operation.replies.push_back(
      {200, "A probe result of IIIF Authorization Flow 2.0", {{json_type, result}}});
}

}  // namespace platen::server::documents
