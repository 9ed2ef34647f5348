#pragma once

#include "server/schema/fields.hpp"
#include "server/schema/inputs.hpp"
#include "services/books/collections.hpp"

// Collections, as the API takes and gives them.
namespace platen::server {

struct CollectionList {
  std::vector<services::CollectionSummary> collections;
  std::string next;
};

struct CollectionReply {
  services::CollectionDetails details;
  std::string next;
};

void describe(Fields& out, const services::CollectionSummary& summary);
void describe(Fields& out, const CollectionList& list);
void describe(Fields& out, const CollectionReply& reply);

void describe(Inputs& in, services::CollectionsRequest& request);

}  // namespace platen::server
