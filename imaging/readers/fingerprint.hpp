#pragma once

#include <string>
#include <vector>

#include "support/io/byte_source.hpp"

namespace platen::imaging {

/// A hash of a file's size and a few pieces of its content: quick enough for listing a book, and
/// enough to recognise a page under another name. Page ids are made from it, so the method must
/// never change.
std::string fingerprint_of(const ByteSource& source);

/// The pieces of content from which a fingerprint is usually made; none for a small file.
std::vector<std::string> samples_of(const ByteSource& source);

}  // namespace platen::imaging
