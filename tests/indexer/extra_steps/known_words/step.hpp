#pragma once

#include "indexer/step/step.hpp"

namespace platen::indexer {

/// A step on pages that keeps those of their words which are in a dictionary. The dictionary is its
/// model: the file that TEST_DICTIONARY names. A word that stands there after a "!" fails the page.
const Step* known_words_step();

}  // namespace platen::indexer
