#pragma once

#include "imaging/pixels/rows.hpp"

namespace platen::imaging {

// Steps that change each pixel by itself. One that has nothing to do returns its source.

RowsPointer flatten_on_white(RowsPointer source);
RowsPointer premultiplied(RowsPointer source);
RowsPointer unpremultiplied(RowsPointer source);
RowsPointer to_gray(RowsPointer source);
/// Black, white and, where there is alpha, wholly transparent.
RowsPointer to_bitonal(RowsPointer source);

}  // namespace platen::imaging
