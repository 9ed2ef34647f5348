#pragma once

#include <vector>

#include <qpdf/QPDFMatrix.hh>
#include <qpdf/QPDFPageObjectHelper.hh>

namespace platen::imaging::pdf {

struct Picture {
  QPDFObjectHandle stream;
  QPDFMatrix placement;  ///< From the unit square to the page.
};

struct PageContent {
  std::vector<Picture> pictures;
  bool has_other_marks = false;  ///< Anything else that may show. Invisible text does not.
  bool sets_colours = false;
};

/// Follows the page's drawing instructions, also into forms. Decodes no picture.
PageContent read_content(QPDFPageObjectHelper& page);

}  // namespace platen::imaging::pdf
