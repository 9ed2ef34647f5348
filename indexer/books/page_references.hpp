#pragma once

#include <optional>
#include <span>
#include <string>
#include <unordered_map>

#include "store/pages/leaf.hpp"

namespace platen::indexer {

/// Finds the page that a cataloguer's file refers to. It gives indexes into the leaves.
class PageReferences {
 public:
  explicit PageReferences(std::span<const store::Leaf> leaves);

  /// By the name of any of its forms. The folder, the extension and leading zeros may be left out.
  [[nodiscard]] std::optional<std::size_t> by_file(std::string_view name) const;
  /// By its place among the leaves, from 1.
  [[nodiscard]] std::optional<std::size_t> by_place(std::int64_t place) const;
  /// By its label, or else by its place if the text is a number, or else by its file.
  [[nodiscard]] std::optional<std::size_t> by_anything(std::string_view text) const;

 private:
  using Index = std::unordered_map<std::string, std::size_t>;

  std::size_t count_;
  Index by_name_;  ///< With and without the folder that it lies in.
  Index by_page_name_;
  Index by_label_;
};

}  // namespace platen::indexer
