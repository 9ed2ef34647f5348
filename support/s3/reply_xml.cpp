#include "support/s3/reply_xml.hpp"

#include <algorithm>
#include <memory>
#include <mutex>

#include <libxml/parser.h>

#include "support/text/strings.hpp"

namespace platen::s3 {
namespace {

Element element_of(const xmlNode& node) {
  Element element{reinterpret_cast<const char*>(node.name)};
  for (const xmlNode* child = node.children; child != nullptr; child = child->next) {
    if (child->type == XML_ELEMENT_NODE) element.children.push_back(element_of(*child));
    if (child->type == XML_TEXT_NODE) element.text += reinterpret_cast<const char*>(child->content);
  }
  return element;
}

}  // namespace

Element Element::parse(std::string_view document) {
  static std::once_flag started;
  std::call_once(started, xmlInitParser);
  document = trim(document);  // A slow operation sends spaces to keep its connection open.
  const std::unique_ptr<xmlDoc, decltype(&xmlFreeDoc)> tree(
      xmlReadMemory(document.data(), static_cast<int>(document.size()), nullptr, nullptr,
                    XML_PARSE_NONET | XML_PARSE_NOERROR | XML_PARSE_NOWARNING | XML_PARSE_NOCDATA),
      xmlFreeDoc);
  const xmlNode* root = tree ? xmlDocGetRootElement(tree.get()) : nullptr;
  return root == nullptr ? Element{} : element_of(*root);
}

Element Element::child(std::string_view child_name) const {
  const auto found = std::ranges::find(children, child_name, &Element::name);
  return found == children.end() ? Element{} : *found;
}

std::string Element::at(std::string_view child) const {
  const auto found = std::ranges::find(children, child, &Element::name);
  return found == children.end() ? "" : found->text;
}

}  // namespace platen::s3
