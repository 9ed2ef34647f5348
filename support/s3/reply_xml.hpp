#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace platen::s3 {

/// An element of one of the small XML documents with which S3 replies.
struct Element {
  std::string name;
  std::string text;
  std::vector<Element> children;

  /// Returns the root element, which has no name if the document is not XML.
  static Element parse(std::string_view document);

  /// The first child of that name; an empty element if there is none.
  [[nodiscard]] Element child(std::string_view child_name) const;
  /// The text of the first child of that name; empty if there is none.
  [[nodiscard]] std::string at(std::string_view child) const;
};

}  // namespace platen::s3
