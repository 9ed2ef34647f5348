#pragma once

#include "indexer/step/step.hpp"

namespace platen::indexer {

/// The step that stores the text of each page, from a supplied file, a PDF or OCR.
const Step* text_step();

}  // namespace platen::indexer
