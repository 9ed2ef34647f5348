#pragma once

#include "iiif/presentation/model.hpp"
#include "store/books/description.hpp"

namespace platen::store {

/// A book's or collection's description as IIIF presents it. Links that are not HTTP URLs, and
/// points that are not on the earth, are left out.
iiif::Description presented(const Description& about);

/// The values of all fields of this name, in their languages. A record without such a field gives
/// `plain`, which is its plain member, unless that is empty too.
iiif::Texts texts_of(const Description& about, std::string_view name,
                     const std::string& plain = {});
/// The same for the authors.
iiif::Texts authors_of(const Description& about);
/// The fields that have a `metadata_label`.
std::vector<iiif::Description::Entry> labelled_fields_of(const Description& about);

}  // namespace platen::store
