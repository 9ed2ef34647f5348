#include "support/text/html_text.hpp"

#include <algorithm>
#include <array>

#include <libxml/HTMLparser.h>

#include "support/error.hpp"
#include "support/io/spool.hpp"
#include "support/text/csv_rows.hpp"
#include "support/text/markup.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

bool is_listed(std::string_view name, std::string_view list) {
  return std::ranges::count(split(list, ' '), name) > 0;
}

/// Whether the text, which follows a `<`, is a tag. "b and c>" is none.
bool continues_tag(std::string_view text) {
  if (text.starts_with("!--")) return true;
  if (text.starts_with('/')) text.remove_prefix(1);
  const std::size_t end = text.find_first_of("<>");
  if (end == std::string_view::npos || text[end] != '>') return false;
  const std::string name = to_lower(text.substr(0, text.find_first_of(" \t\r\n/>")));
  const std::string_view attributes = trim(text.substr(name.size(), end - name.size()), " \t\r\n/");
  // libxml2 knows HTML 4.
  const bool is_known = htmlTagLookup(reinterpret_cast<const xmlChar*>(name.c_str())) != nullptr ||
                        is_listed(name, "article section figure figcaption mark wbr o:p");
  return is_known && (attributes.empty() || contains(attributes, "="));
}

class PlainText final : public MarkupHandler {
 public:
  explicit PlainText(bool keeps_lines) : keeps_lines_(keeps_lines) {}

  void open(const Tag& tag) override { pass(tag.name, 1); }
  void close(std::string_view name) override { pass(name, -1); }

  void characters(std::string_view text) override {
    if (unseen_ > 0) return;
    for (const char c : text) {
      if (keeps_lines_ || (c != ' ' && c != '\t' && c != '\r' && c != '\n')) {
        text_ += c;
      } else {
        separate(' ');
      }
    }
  }

  [[nodiscard]] std::string text() const { return trimmed_cell(text_); }

 private:
  void pass(std::string_view name, int step) {
    if (is_listed(name, "script style form")) unseen_ += step;
    if (name == "td" || name == "th") separate(' ');
    if (is_listed(name, "br p div li tr dt dd hr pre center blockquote h1 h2 h3 h4 h5 h6"))
      separate('\n');
  }

  void separate(char gap) {
    if (text_.ends_with(' ')) text_.pop_back();
    if (!text_.ends_with('\n')) text_ += gap;
  }

  bool keeps_lines_;
  int unseen_ = 0;
  std::string text_;
};

}  // namespace

std::string without_html(std::string_view text) {
  std::string html;
  bool has_tags = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const bool is_tag = text[at] == '<' && continues_tag(text.substr(at + 1));
    has_tags = has_tags || is_tag;
    html += text[at] == '<' && !is_tag ? "&lt;" : text.substr(at, 1);
  }
  const bool has_entities = std::ranges::any_of(std::array{"&amp;", "&nbsp;", "&quot;", "&#"},
                                                [&](auto* one) { return contains(text, one); });
  if (!has_tags && !has_entities) return std::string(text);
  PlainText plain(!has_tags);
  try {
    read_html(
        Spool::holding("<html><meta charset=utf-8><body><div>" + html + "</div></body></html>"),
        plain);
  } catch (const Error&) {
    return std::string(text);  // It is nested too deeply.
  }
  return plain.text();
}

}  // namespace platen
