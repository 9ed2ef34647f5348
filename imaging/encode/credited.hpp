#pragma once

#include <memory>

#include "iiif/image/plan.hpp"
#include "imaging/metadata/credits.hpp"
#include "support/io/byte_source.hpp"

namespace platen::imaging {

/// A file that Platen has encoded for `plan`, with the credits in its metadata. Only a few bytes
/// of the file are read, and nothing is copied or encoded again.
std::shared_ptr<const ByteSource> with_credits(std::shared_ptr<const ByteSource> file,
                                               const iiif::Plan& plan,
                                               const EncodedCredits& credits);

}  // namespace platen::imaging
