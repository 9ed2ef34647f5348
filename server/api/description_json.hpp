#pragma once

#include "iiif/presentation/model.hpp"
#include "server/schema/fields.hpp"
#include "store/collections/records.hpp"

// What the API says of books and collections alike.
namespace platen::server {

/// Enough of a collection for a link to it.
struct CollectionReference {
  static CollectionReference to(const store::Collection& collection);

  std::string id;
  std::string title;
};

void describe(Fields& out, const CollectionReference& reference);
void describe(Fields& out, const iiif::Text& text);
void describe(Fields& out, const iiif::Description::Entry& entry);
void describe(Fields& out, const iiif::Description::Link& link);
void describe(Fields& out, const iiif::Description::Provider& provider);
void describe(Fields& out, const iiif::Description::Point& point);

std::string collection_url(const iiif::Addresses& urls, std::string_view id);

/// The fields `date` and `summary`, which lists have too.
void add_date_and_summary(Fields& out, const store::Description& about);
/// The fields `metadata` and `description`.
void add_whole_description(Fields& out, const store::Description& about);

}  // namespace platen::server
