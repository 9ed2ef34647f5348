#pragma once

#include "support/io/byte_source.hpp"

namespace platen::indexer {

/// Whether a spreadsheet that cannot be read looks as if one of its rows restricted something.
bool seems_to_restrict(const ByteSource& sheet);

}  // namespace platen::indexer
