#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "services/context.hpp"
#include "store/packs/manifest.hpp"

// Splitting a pack into its issues and articles on request, with other parameters than the indexer
// uses. It also works on a copy of a pack, without any catalogue.
namespace platen::services {

struct SegmentRequest {
  store::SegmentationOptions parameters{.name = "default"};
  std::string model;            ///< A file; empty for the built-in model of headlines.
  bool accepts = false;         ///< Whether the articles enter the catalogue.
  bool wants_features = false;  ///< Only what the model is told of each line. Nothing is written.
};

/// The pack's folder that `given` is, or whose manifest it is; empty if it is neither.
std::filesystem::path pack_folder_at(const std::filesystem::path& given);

struct PreparedPack {
  std::filesystem::path folder;
  bool is_signed_off = false;  ///< Then an accepted run does not change the contents yet.
};

/// Finds a pack by its folder, or by its book's id or path, and checks it against the catalogue.
/// Enters the run if the request accepts it, and otherwise refuses to overwrite the accepted one.
PreparedPack prepare_segmenting(const Context& context, const Principal& principal,
                                const std::string& pack, const SegmentRequest& request);

struct SegmentedPack {
  struct Start {
    store::Boundary boundary;
    store::PackPage page;
  };

  std::vector<Start> starts;  ///< In reading order.
  bool has_text = false;
  std::filesystem::path file;  ///< Which holds the result.
  std::string features;        ///< Lines of JSON, in place of all else, if they are wanted.
};

SegmentedPack segment_pack(const std::filesystem::path& folder, const SegmentRequest& request);

}  // namespace platen::services
