#include "support/text/markup.hpp"

#include <algorithm>
#include <memory>

#include <libxml/HTMLparser.h>
#include <libxml/SAX2.h>

#include "support/error.hpp"
#include "support/text/strings.hpp"
#include "support/text/utf8_reader.hpp"

namespace platen {
namespace {

constexpr std::string_view blanks = " \t\r\n";
/// A book whose pages are never closed goes one deeper for each. libxml2 limits XML by itself.
constexpr int deepest_html = 10'000;

std::string_view view_of(const xmlChar* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

std::string local_name(std::string_view name) {
  return to_lower(name.substr(name.find(':') + 1));
}

/// libxml2 leaves them escaped in an attribute, unless it is allowed to expand every entity.
std::string with_ampersands(std::string value) {
  for (std::size_t at = 0; (at = value.find("&#38;", at)) != std::string::npos; ++at)
    value.erase(at + 1, 4);
  return value;
}

/// What libxml2's callbacks work on. No exception may pass through them.
class Parse {
 public:
  Parse(const ByteSource& source, MarkupHandler& handler, bool is_html)
      : reader_(source),
        handler_(&handler),
        is_html_(is_html),
        parser_(is_html ? htmlNewParserCtxt() : xmlNewParserCtxt(), xmlFreeParserCtxt) {
    if (!parser_) throw std::bad_alloc();
    // All other callbacks are gone, so there is no tree, no DTD and no entity of the file's own.
    xmlSAXHandler& sax = *parser_->sax = {};
    sax.initialized = XML_SAX2_MAGIC;
    if (is_html) {
      sax.startElement = on_html_open;
      sax.endElement = on_close;
    } else {
      sax.startElementNs = on_xml_open;
      sax.endElementNs = [](void* self, const xmlChar* name, const xmlChar*, const xmlChar*) {
        on_close(self, name);
      };
    }
    sax.characters = sax.cdataBlock =
        sax.ignorableWhitespace = [](void* self, const xmlChar* text, int length) {
          guard(self, [&](MarkupHandler& to) {
            to.characters({reinterpret_cast<const char*>(text), static_cast<std::size_t>(length)});
          });
        };
    sax.serror = [](void* self, auto* error) { of(self).note(*error); };
    // If it were left as the parser itself, libxml2 would look entities up, and load them.
    parser_->userData = this;
  }

  void run() {
    const auto read = is_html_ ? htmlCtxtReadIO : xmlCtxtReadIO;
    const int options = is_html_ ? HTML_PARSE_NONET | HTML_PARSE_IGNORE_ENC | HTML_PARSE_RECOVER
                                 : XML_PARSE_NONET | XML_PARSE_IGNORE_ENC;
    xmlFreeDoc(read(parser_.get(), on_read, nullptr, this, nullptr, "UTF-8", options));
    if (failure_) std::rethrow_exception(failure_);
    // The parser closes whatever is open at the end, as if nothing were missing.
    if (!is_html_ || !piece_.empty()) return;
    const std::string end = to_lower(tail_);
    if (!contains(end, "</html>") && !contains(end, "</body>") && !trim(end).ends_with("</div>")) {
      fail(Fault::damaged_file, "line {}: the file is cut short", lines_);
    }
  }

 private:
  static Parse& of(void* user) { return *static_cast<Parse*>(user); }

  template <class Step>
  static void guard(void* user, const Step& step) {
    Parse& self = of(user);
    try {
      if (!self.is_over()) step(*self.handler_);
    } catch (const Error& error) {
      self.failure_ = std::make_exception_ptr(Error(
          error.fault(),
          fmt::format("line {}: {}", xmlSAX2GetLineNumber(self.parser_.get()), error.what())));
    } catch (...) {
      self.failure_ = std::current_exception();
    }
  }

  static void on_close(void* user, const xmlChar* name) {
    guard(user, [&](MarkupHandler& to) { to.close(local_name(view_of(name))); });
  }

  /// Each attribute is its name, prefix, namespace, and the start and end of its value.
  static void on_xml_open(void* user, const xmlChar* name, const xmlChar* /*prefix*/,
                          const xmlChar* uri, int namespace_count, const xmlChar** /*namespaces*/,
                          int count, int /*defaulted*/, const xmlChar** attributes) {
    guard(user, [&](MarkupHandler& to) {
      Tag tag{local_name(view_of(name))};
      tag.attributes.reserve(count);
      if (namespace_count > 0) tag.attributes.emplace_back("xmlns", view_of(uri));
      for (const xmlChar** each = attributes; each < attributes + (5 * count); each += 5) {
        tag.attributes.emplace_back(local_name(view_of(each[0])),
                                    with_ampersands({each[3], each[4]}));
      }
      to.open(tag);
    });
  }

  static void on_html_open(void* user, const xmlChar* name, const xmlChar** attributes) {
    guard(user, [&](MarkupHandler& to) {
      if (of(user).parser_->nameNr > deepest_html)
        fail(Fault::damaged_file, "it is nested too deeply");
      Tag tag{local_name(view_of(name))};
      for (const xmlChar** pair = attributes; pair != nullptr && *pair != nullptr; pair += 2) {
        tag.attributes.emplace_back(local_name(view_of(pair[0])), view_of(pair[1]));
      }
      to.open(tag);
    });
  }

  static int on_read(void* context, char* out, int count) {
    Parse& self = *static_cast<Parse*>(context);
    try {
      if (self.is_over()) return 0;
      if (self.used_ == self.piece_.size()) self.load_piece();
      const std::size_t given = self.piece_.copy(out, count, self.used_);
      self.used_ += given;
      return static_cast<int>(given);
    } catch (...) {
      self.failure_ = std::current_exception();
      return 0;
    }
  }

  void load_piece() {
    piece_ = reader_.next();
    used_ = tail_.empty() ? std::min(piece_.find_first_not_of(blanks), piece_.size()) : 0;
    lines_ += std::ranges::count(piece_, '\n');
    tail_ += piece_;
    tail_.erase(0, tail_.size() - std::min<std::size_t>(tail_.size(), 1024));
  }

  void note(const xmlError& error) {
    if (is_html_ || is_over() || error.level != XML_ERR_FATAL) return;
    failure_ = std::make_exception_ptr(Error(
        Fault::damaged_file, fmt::format("line {}: it is not valid XML ({})", error.line,
                                         trim(error.message == nullptr ? "" : error.message))));
  }

  [[nodiscard]] bool is_over() const { return failure_ || handler_->has_enough(); }

  Utf8Reader reader_;
  MarkupHandler* handler_;
  bool is_html_;
  std::unique_ptr<xmlParserCtxt, decltype(&xmlFreeParserCtxt)> parser_;
  std::string piece_;
  std::size_t used_ = 0;
  std::string tail_;
  std::int64_t lines_ = 1;
  std::exception_ptr failure_;
};

}  // namespace

std::string_view Tag::operator[](std::string_view attribute) const {
  for (const auto& [key, value] : attributes) {
    if (key == attribute) return value;
  }
  return "";
}

void read_xml(const ByteSource& source, MarkupHandler& handler) {
  Parse(source, handler, false).run();
}

void read_html(const ByteSource& source, MarkupHandler& handler) {
  Parse(source, handler, true).run();
}

std::string root_of(const ByteSource& source) {
  const std::string start = Utf8Reader(source).next();
  for (std::string_view rest = trim(start); rest.starts_with('<') || rest.starts_with("]>");) {
    if (rest[0] == '<' && !rest.starts_with("<?") && !rest.starts_with("<!")) {
      return local_name(rest.substr(1, rest.find_first_of(" \t\r\n/>") - 1));
    }
    const std::string_view closing = rest.starts_with("<!--") ? "-->" : ">";
    const auto end = rest.find(closing);
    if (end == std::string_view::npos) break;
    rest = trim(rest.substr(end + closing.size()));
  }
  return "";
}

}  // namespace platen
