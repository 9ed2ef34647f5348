#pragma once

#include "indexer/deliveries/files/delivery_context.hpp"

namespace platen::indexer {

/// Opens a ZIP and reads it as a folder. It is one book, unless it is a bag or has METS files, and
/// those make several. `zip` is the book as its name and the files beside it give it, and `texts`
/// are the files beside it that may hold its text. A ZIP that cannot be opened stays as it is.
Findings books_in_zip(DeliveryContext& context, DeliveredBook zip, const TreeFiles& texts);

}  // namespace platen::indexer
