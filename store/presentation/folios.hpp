#pragma once

#include <string_view>

namespace platen::store {

/// A side of a leaf. The verso comes first in an opening, in either direction of reading.
enum class LeafSide { unknown, recto, verso };

/// The side that a label such as "1r", "f. 2v", "[3r]", "ii v" or "12 recto" names. It is unknown
/// for a Roman number such as "iv", and for a label that names both sides.
LeafSide side_named_by(std::string_view label);

}  // namespace platen::store
