#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "support/io/byte_source.hpp"

namespace platen {

/// An element's start. Names are in lower case, without their namespace.
struct Tag {
  std::string name;
  std::vector<std::pair<std::string, std::string>> attributes;

  /// Empty if absent. An element that declares namespaces has its own as "xmlns".
  [[nodiscard]] std::string_view operator[](std::string_view attribute) const;
};

/// Gets the parts of an XML or HTML file in turn, as they are parsed.
class MarkupHandler {
 public:
  virtual ~MarkupHandler() = default;
  virtual void open(const Tag& tag) = 0;
  virtual void close(std::string_view name) = 0;
  virtual void characters(std::string_view text) = 0;
  /// Once this is true, the rest of the file is not read.
  [[nodiscard]] virtual bool has_enough() const { return false; }
};

/// Reads a file of any size and encoding in bounded memory. It loads nothing that the file refers
/// to, and knows no entities but the standard ones. Throws Fault::damaged_file, naming the line.
void read_xml(const ByteSource& source, MarkupHandler& handler);
/// As `read_xml`, but as forgiving as a browser, except of a file that is cut short.
void read_html(const ByteSource& source, MarkupHandler& handler);

/// The name of the first element; empty if the file does not start like XML or HTML.
std::string root_of(const ByteSource& source);

}  // namespace platen
