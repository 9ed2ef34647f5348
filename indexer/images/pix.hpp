#pragma once

#include <memory>

#include "imaging/pixels/rows.hpp"

struct Pix;

namespace platen::indexer {

struct FreePix {
  void operator()(Pix* pix) const;
};

/// A picture for Leptonica and Tesseract.
using PixPointer = std::unique_ptr<Pix, FreePix>;

/// Takes ownership. Throws std::bad_alloc for null, which is how Leptonica fails.
PixPointer own(Pix* pix);

// Conversions between Platen's rows and Leptonica's pictures, in grey or colour without alpha.
PixPointer pix_of(imaging::Rows& rows);
imaging::RowsPointer rows_of(PixPointer pix);

}  // namespace platen::indexer
