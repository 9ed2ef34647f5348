#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "indexer/deliveries/files/delivered_book.hpp"

namespace platen::indexer {

/// Tells from scan to scan whether files are still being written.
class Settling {
 public:
  /// A book's files must have been left alone for `rest`.
  explicit Settling(Moment rest) : rest_(rest) {}

  bool has_settled(const DeliveredBook& book);
  /// Forgets all books but these.
  void keep_only(const std::vector<std::string>& paths);
  /// Whether to wait for files that are still arriving, which is done only for a while.
  bool holds_back(bool may_be_moving);

 private:
  struct LastSeen {
    std::string signature;
    Moment time = 0;
  };

  Moment rest_;
  std::unordered_map<std::string, LastSeen> unsettled_;  ///< By path.
  Moment holding_since_ = 0;
};

}  // namespace platen::indexer
