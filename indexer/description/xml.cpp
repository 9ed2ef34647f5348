#include "indexer/description/xml.hpp"

#include <libxml/parser.h>

#include "support/error.hpp"
#include "support/text/encoding.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

std::string_view view_of(const xmlChar* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

void append_text(const xmlNode* first, std::string& text) {
  for (const xmlNode* node = first; node != nullptr; node = node->next) {
    if (node->type == XML_TEXT_NODE || node->type == XML_CDATA_SECTION_NODE)
      text += view_of(node->content);
    if (node->type == XML_ELEMENT_NODE) append_text(node->children, text);
  }
}

std::string text_of(const xmlNode* first) {
  std::string text;
  append_text(first, text);
  return std::string(trim(text));
}

void collect(const xmlNode* parent, std::string_view name, std::vector<XmlElement>& found) {
  for (const xmlNode* node = parent->children; node != nullptr; node = node->next) {
    if (node->type != XML_ELEMENT_NODE) continue;
    if (XmlElement(node).is_named(name)) found.emplace_back(node);
    collect(node, name, found);
  }
}

/// Editors save a file in another encoding and leave its declaration as it was. So that counts only
/// if it names a legacy encoding and the bytes are not Unicode.
bool follows_declaration(std::string_view bytes) {
  const std::string declaration =
      to_lower(bytes.substr(0, std::min<std::size_t>(bytes.find("?>"), 200)));
  return declaration.starts_with("<?xml") && contains(declaration, "encoding") &&
         !contains(declaration, "utf") && to_utf8_or_western(std::string(bytes)) != bytes;
}

}  // namespace

XmlDocument::XmlDocument(std::string_view bytes) : document_(nullptr, xmlFreeDoc) {
  const bool is_declared = follows_declaration(bytes);
  const auto whole = is_declared ? std::string(bytes) : to_utf8_or_western(std::string(bytes));
  if (!whole) fail(Fault::damaged_file, "it is not text in a known encoding");
  const std::string_view text = trim(*whole);
  if (text.empty()) fail(Fault::damaged_file, "it is empty");

  const std::unique_ptr<xmlParserCtxt, decltype(&xmlFreeParserCtxt)> parser(xmlNewParserCtxt(),
                                                                            xmlFreeParserCtxt);
  if (!parser) throw std::bad_alloc();
  // Later errors only follow from the first.
  std::string cause;
  parser->_private = &cause;
  parser->sax->serror = [](void* own, auto* error) {
    auto& first = *static_cast<std::string*>(static_cast<xmlParserCtxt*>(own)->_private);
    if (first.empty() && error->level == XML_ERR_FATAL && error->message != nullptr) {
      const std::string_view message = trim(error->message);
      // The library's own advice is for programmers.
      first = fmt::format("line {}: {}", error->line,
                          contains(message, "Excessive depth")
                              ? "its elements are nested more than 256 deep"
                              : message);
    }
  };
  document_.reset(xmlCtxtReadMemory(parser.get(), text.data(), static_cast<int>(text.size()),
                                    nullptr, is_declared ? nullptr : "UTF-8",
                                    XML_PARSE_NONET | XML_PARSE_BIG_LINES | XML_PARSE_COMPACT |
                                        (is_declared ? 0 : XML_PARSE_IGNORE_ENC)));
  if (!document_) fail(Fault::damaged_file, "it is not valid XML ({})", cause);
}

XmlElement XmlDocument::root() const {
  return XmlElement(xmlDocGetRootElement(document_.get()));
}

bool XmlElement::is_named(std::string_view name) const {
  return equal_ignoring_case(view_of(node_->name), name);
}

std::string_view XmlElement::name() const {
  return view_of(node_->name);
}

long XmlElement::line() const {
  return xmlGetLineNo(node_);
}

std::string XmlElement::text() const {
  return text_of(node_->children);
}

std::vector<XmlElement> XmlElement::children(std::string_view name) const {
  std::vector<XmlElement> found;
  for (const xmlNode* node = node_->children; node != nullptr; node = node->next) {
    if (node->type == XML_ELEMENT_NODE && (name.empty() || XmlElement(node).is_named(name)))
      found.emplace_back(node);
  }
  return found;
}

std::string XmlElement::attribute(std::string_view name) const {
  for (const xmlAttr* property = node_->properties; property != nullptr;
       property = property->next) {
    if (equal_ignoring_case(view_of(property->name), name)) return text_of(property->children);
  }
  return "";
}

std::vector<XmlElement> XmlElement::all(std::string_view name) const {
  std::vector<XmlElement> found;
  collect(node_, name, found);
  return found;
}

std::vector<std::string> XmlElement::texts(std::string_view name) const {
  std::vector<std::string> found;
  for (const XmlElement element : all(name)) {
    if (std::string own = text_of(element.node_->children); !own.empty())
      found.push_back(std::move(own));
  }
  return found;
}

std::string XmlElement::text(std::string_view name) const {
  const std::vector<std::string> found = texts(name);
  return found.empty() ? "" : found.front();
}

}  // namespace platen::indexer
