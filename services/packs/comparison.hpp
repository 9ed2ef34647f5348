#pragma once

#include <array>
#include <string>
#include <vector>

#include "indexer/versions/comparison.hpp"
#include "services/context.hpp"

namespace platen::services {

/// Two versions of a book's pack, with the differences in their text and their articles.
struct VersionComparison : indexer::Comparison {
  using Figures = indexer::TextFigures;

  std::array<store::PackVersion, 2> versions;
};

/// `numbers` names two versions, or one to set against the active one. Without any it is the latest
/// candidate, or else the version before. `truth` is empty, or a folder of transcriptions.
VersionComparison compare_versions(const Context& context, const Principal& principal,
                                   std::string_view book, const std::vector<std::uint32_t>& numbers,
                                   const std::filesystem::path& truth);

/// A small JPEG of each of these lines of a page; an empty one for a line that cannot be shown now.
/// It needs the context's library.
std::vector<std::string> line_images(const Context& context, const Principal& principal,
                                     const std::string& page_id, const std::vector<Rect>& lines);

}  // namespace platen::services
