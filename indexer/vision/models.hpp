#pragma once

#include <vector>

#include "indexer/vision/quota_file.hpp"
#include "store/illustrations/records.hpp"

namespace platen::indexer {

/// A page as it is sent to a model.
struct PageJpeg {
  std::string jpeg;
  Size size;
};

/// The size at which the model is sent a page of this size.
Size size_to_send(const Endpoint& endpoint, Size page);

/// The pictures that the model sees on the page, each with a box. Throws Refusal, or Fault::system
/// if asking again may help.
std::vector<store::Finding> ask_model(const Endpoint& endpoint, const QuotaFile& quota,
                                      const PageJpeg& page);

}  // namespace platen::indexer
