#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

struct _xmlDoc;   // NOLINT(bugprone-reserved-identifier, readability-identifier-naming)
struct _xmlNode;  // NOLINT(bugprone-reserved-identifier, readability-identifier-naming)

namespace platen::indexer {

/// An element of an XmlDocument. Names match in any letter case and any namespace. Valid while its
/// document is.
class XmlElement {
 public:
  explicit XmlElement(const _xmlNode* node) : node_(node) {}

  [[nodiscard]] bool is_named(std::string_view name) const;
  /// Without its namespace, and as it is spelt.
  [[nodiscard]] std::string_view name() const;
  /// The line on which it starts.
  [[nodiscard]] long line() const;
  /// All the text in it, trimmed.
  [[nodiscard]] std::string text() const;
  /// The elements directly in it: all, or those of this name.
  [[nodiscard]] std::vector<XmlElement> children(std::string_view name = {}) const;
  /// Empty if absent.
  [[nodiscard]] std::string attribute(std::string_view name) const;
  /// The elements of this name, at any depth.
  [[nodiscard]] std::vector<XmlElement> all(std::string_view name) const;
  /// The texts of the elements of this name, trimmed and without the empty ones.
  [[nodiscard]] std::vector<std::string> texts(std::string_view name) const;
  /// The first of `texts`, or empty.
  [[nodiscard]] std::string text(std::string_view name) const;

 private:
  const _xmlNode* node_;
};

/// A small XML file in any encoding, parsed into a tree. Nothing that it refers to is loaded, and
/// no entity of its own is expanded.
class XmlDocument {
 public:
  /// Throws Fault::damaged_file, naming the line.
  explicit XmlDocument(std::string_view bytes);

  [[nodiscard]] XmlElement root() const;

 private:
  std::unique_ptr<_xmlDoc, void (*)(_xmlDoc*)> document_;
};

}  // namespace platen::indexer
