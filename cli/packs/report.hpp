#pragma once

#include "services/packs/comparison.hpp"

// A comparison of two versions in words, for the terminal and for the HTML report.
namespace platen::cli {

/// Each row is a name, and its figure in the two versions.
std::vector<std::array<std::string, 3>> summary_of(const services::VersionComparison& comparison);
/// The page's printed number, or else its place in brackets.
std::string label_of(const store::PackPage& page);
/// How much of the page's text differs, in one line.
std::string describe_difference(const services::VersionComparison::PageDifference& page);

/// One file, which holds its own pictures. It needs the context's library.
std::string html_report(const services::Context& context,
                        const services::VersionComparison& comparison);

}  // namespace platen::cli
