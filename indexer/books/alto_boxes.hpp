#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "support/io/byte_source.hpp"
#include "support/page_box.hpp"

namespace platen::indexer {

/// Where the blocks, lines and words of an ALTO file lie, for a METS that names them by their ids.
class AltoBoxes {
 public:
  /// Throws Fault::damaged_file, naming the line.
  explicit AltoBoxes(const ByteSource& alto);

  /// The box around the element `first`, or around those of its kind from there to `last`. Empty if
  /// there is no such element, or if the file gives its page no size.
  [[nodiscard]] PageBox around(const std::string& first, const std::string& last) const;

 private:
  class Handler;
  struct Element {
    std::string kind;
    PageBox box;
  };

  std::vector<Element> elements_;  ///< In the file's order.
  std::unordered_map<std::string, std::size_t> by_id_;
};

}  // namespace platen::indexer
