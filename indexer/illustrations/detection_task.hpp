#pragma once

#include <optional>
#include <string>
#include <vector>

#include "indexer/illustrations/builtin/network.hpp"
#include "indexer/vision/endpoint.hpp"
#include "indexer/worker/source_reader.hpp"
#include "store/illustrations/records.hpp"
#include "store/state_folder.hpp"

namespace platen::indexer {

/// Looks for a page's pictures.
struct DetectionTask {
  store::Page page;
  std::string weights;               ///< A file to use instead of the built-in one.
  std::optional<Endpoint> endpoint;  ///< Nothing for the built-in detector.
};

struct DetectionResult {
  std::vector<store::Finding> findings;
  std::string refusal;  ///< Of the endpoint, if asking again at once would not help.
  // As in store::Pictures.
  int ink = -1;
  int paper = -1;
};

/// It changes with whatever changes the built-in detector's findings. Throws Fault::bad_setting if
/// the weights cannot be used.
std::string detector_version(const std::string& weights);

class Detector {
 public:
  Detector(SourceReader& sources, store::PageOpener& opener, store::StateFolder state)
      : sources_(&sources), opener_(&opener), state_(std::move(state)) {}

  /// Throws Fault::changed if the file is away, or is not as the catalogue has it.
  DetectionResult run(const DetectionTask& task);

 private:
  DetectionResult run_on(const DetectionTask& task, const imaging::Master& image);

  SourceReader* sources_;
  store::PageOpener* opener_;
  store::StateFolder state_;
  std::optional<Network> network_;
};

}  // namespace platen::indexer
