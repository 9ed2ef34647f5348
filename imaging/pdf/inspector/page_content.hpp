#pragma once

#include <vector>

#include <qpdf/QPDFMatrix.hh>
#include <qpdf/QPDFPageObjectHelper.hh>

#include "support/geometry.hpp"

namespace platen::imaging::pdf {

struct Picture {
  QPDFObjectHandle stream;  ///< Null for an inline image.
  Size size;
  QPDFMatrix placement;  ///< From the unit square to the page.
};

/// What a PDF page draws, as far as is needed to tell whether the page is a plain scan.
struct PageContent {
  std::vector<Picture> pictures;
  /// Something besides pictures may show. Invisible text does not count.
  bool has_other_marks = false;
  std::vector<QPDFObjectHandle> forms;
  bool is_masked = false;  ///< Clipping or transparency may hide a part.
  bool sets_colours = false;
};

/// 0 if the dictionary has no integer under this key.
Pixels integer_at(QPDFObjectHandle dictionary, const std::string& key);

/// Follows the page's drawing instructions, also into forms. Decodes no picture.
PageContent read_content(QPDFPageObjectHelper& page);

}  // namespace platen::imaging::pdf
