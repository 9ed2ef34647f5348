#pragma once

#include <vector>

#include <qpdf/QPDF.hh>

#include "imaging/pdf/document.hpp"

namespace platen::imaging::pdf {

/// Gives each page the size in pixels that keeps its scan's resolution.
std::vector<Page> describe_pages(QPDF& file);

}  // namespace platen::imaging::pdf
