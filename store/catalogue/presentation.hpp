#pragma once

#include <vector>

#include "iiif/presentation/model.hpp"
#include "store/catalogue/records.hpp"

namespace platen::store {

iiif::Manifest manifest_of(const Book& book, const std::vector<Page>& pages);
iiif::Canvas canvas_of(const Page& page);

}  // namespace platen::store
