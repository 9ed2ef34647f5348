#pragma once

#include <stdexcept>
#include <vector>

#include "indexer/illustrations/vision/endpoint.hpp"
#include "store/catalogue/illustration_records.hpp"

namespace platen::indexer {

struct Photograph {
  std::string jpeg;
  Size size;
};

/// A failure that lasts, such as a wrong key or a quota that is used up.
class Refusal : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Every finding has a box. Throws Refusal, or Fault::system if asking again may help.
std::vector<store::Finding> ask_model(const Endpoint& endpoint, const Photograph& page);

}  // namespace platen::indexer
