#pragma once

#include <vector>

#include <qpdf/QPDFMatrix.hh>
#include <qpdf/QPDFPageObjectHelper.hh>

#include "support/geometry.hpp"

namespace platen::imaging::pdf {

struct Picture {
  QPDFObjectHandle stream;  ///< Null for one that stands among the instructions.
  Size size;
  QPDFMatrix placement;  ///< From the unit square to the page.
};

struct PageContent {
  std::vector<Picture> pictures;
  bool has_other_marks = false;  ///< Anything else that may show. Invisible text does not.
  std::vector<QPDFObjectHandle> forms;
  bool is_masked = false;  ///< Clipping or transparency may hide a part.
  bool sets_colours = false;
};

/// 0 if there is none.
Pixels integer_at(QPDFObjectHandle dictionary, const std::string& key);

/// Follows the page's drawing instructions, also into forms. Decodes no picture.
PageContent read_content(QPDFPageObjectHelper& page);

}  // namespace platen::imaging::pdf
