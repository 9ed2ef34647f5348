#pragma once

#include "server/schema/fields.hpp"
#include "services/gallery/citation.hpp"
#include "services/gallery/illustrations.hpp"
#include "services/gallery/sets.hpp"

// Illustrations and sets, as the API gives them.
namespace platen::server {

struct GalleryList {
  services::GalleryListing listing;
  std::string next;
};

struct TypeList {
  std::vector<services::TypeCount> types;
};

struct SimilarList {
  std::vector<services::SimilarItem> items;
};

struct PageIllustrationList {
  std::vector<services::IllustrationDetails> items;
};

struct SetList {
  std::vector<services::SetSummary> sets;
  std::string next;
};

/// Where a person reads the page.
std::string reading_url(const iiif::Addresses& urls, const store::Page& page);
std::string set_url(const iiif::Addresses& urls, std::string_view id);

void describe(Fields& out, const GalleryList& list);
void describe(Fields& out, const TypeList& list);
void describe(Fields& out, const SimilarList& list);
void describe(Fields& out, const PageIllustrationList& list);
void describe(Fields& out, const SetList& list);

void describe(Fields& out, const services::GalleryItem& item);
void describe(Fields& out, const services::SimilarItem& item);
void describe(Fields& out, const services::IllustrationDetails& details);
void describe(Fields& out, const services::TypeCount& type);
void describe(Fields& out, const services::SetSummary& set);
void describe(Fields& out, const services::SetDetails& set);
void describe(Fields& out, const store::Edits& edits);
void describe(Fields& out, const store::FormerEdits& former);
void describe(Fields& out, const services::CslItem& item);
void describe(Fields& out, const services::CslName& name);

}  // namespace platen::server
