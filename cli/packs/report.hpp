#pragma once

#include "indexer/context.hpp"
#include "indexer/versions/comparison.hpp"

// A comparison, for people.
namespace platen::cli {

/// Each row is a name, and its figure in the two versions.
std::vector<std::array<std::string, 3>> summary_of(const indexer::Comparison& comparison);
std::string label_of(const store::PackPage& page);
std::string said_of(const indexer::Comparison::PageDifference& page);

/// One file, which holds its own pictures.
std::string html_report(const indexer::Context& context, const indexer::Comparison& comparison,
                        const std::array<store::PackVersion, 2>& versions);

}  // namespace platen::cli
