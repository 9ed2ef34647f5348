#pragma once

#include "imaging/pixels/rows.hpp"

namespace platen::imaging {

// Steps that change each pixel by itself. A step that has nothing to do returns its source.

RowsPointer flatten_on_white(RowsPointer source);
RowsPointer premultiplied(RowsPointer source);
RowsPointer unpremultiplied(RowsPointer source);
RowsPointer to_gray(RowsPointer source);
/// Makes each pixel black or white and, if there is alpha, wholly opaque or wholly transparent.
RowsPointer to_bitonal(RowsPointer source);

}  // namespace platen::imaging
