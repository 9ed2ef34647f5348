#pragma once

#include <string>
#include <vector>

#include "support/io/byte_source.hpp"

namespace platen::imaging {

/// A hash of the size and of a few pieces of the content: quick enough for listing a book, and
/// enough to know a page again under another name. Page ids are made from it, so it never changes.
std::string fingerprint_of(const ByteSource& source);

/// The pieces that it is usually made from; none for a small file.
std::vector<std::string> samples_of(const ByteSource& source);

}  // namespace platen::imaging
