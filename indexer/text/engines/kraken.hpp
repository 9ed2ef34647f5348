#pragma once

#include "indexer/text/engines/engine.hpp"
#include "indexer/text/engines/kraken_setup.hpp"

namespace platen::indexer {

/// An engine that starts Kraken's command once for each batch of pages.
std::unique_ptr<OcrEngine> make_kraken(std::shared_ptr<const KrakenSetup> setup,
                                       const std::filesystem::path& scratch_folder);

}  // namespace platen::indexer
