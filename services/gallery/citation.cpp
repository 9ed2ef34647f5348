#include "services/gallery/citation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "store/illustrations/wording.hpp"
#include "store/presentation/manifests.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

/// BibTeX counts even escaped braces, so they are spelled out.
std::string for_latex(std::string_view text) {
  std::string escaped;
  for (const char c : store::tidy_description(text)) {
    switch (c) {
      case '\\': escaped += "\\textbackslash{}"; break;
      case '{': escaped += "\\textbraceleft{}"; break;
      case '}': escaped += "\\textbraceright{}"; break;
      case '~': escaped += "\\textasciitilde{}"; break;
      case '^': escaped += "\\textasciicircum{}"; break;
      case '<': escaped += "\\textless{}"; break;
      case '>': escaped += "\\textgreater{}"; break;
      default: escaped.append(contains("#$%&_", {&c, 1}) ? "\\" : "") += c;
    }
  }
  return escaped;
}

/// For the fields that are printed as they stand.
std::string for_url_field(std::string_view text) {
  std::string escaped;
  for (const char c : text)
    escaped += contains("{}\\ \r\n\t", {&c, 1}) ? percent_encode({&c, 1}) : std::string(1, c);
  return escaped;
}

/// Without "https://doi.org/" or "doi:" before it.
std::string bare_doi(const std::string& doi) {
  const std::size_t start = doi.find("10.");
  return start == std::string::npos ? doi : doi.substr(start);
}

std::string capitalised(const std::string& word) {
  return to_upper(word.substr(0, 1)) + word.substr(1);
}

}  // namespace

Citation::Citation(const store::PlacedIllustration& found, store::Description book,
                   const iiif::Addresses& urls)
    : book_(std::move(book)),
      id_(found.illustration.id),
      url_(urls.illustration(id_)),
      page_(store::label_of(found.page)),
      type_(found.illustration.type()),
      title_(store::tidy_description(found.illustration.shown.description)) {
  if (title_.empty()) title_ = fmt::format("{} on page {}", capitalised(type_), page_);
}

std::string Citation::source() const {
  return fmt::format("{}{}{}{}, page {}", fmt::join(book_.authors, "; "),
                     book_.authors.empty() ? "" : ", ", book_.title,
                     book_.year.empty() ? "" : " (" + book_.year + ')', page_);
}

std::string Citation::plain() const {
  const bool has_stop = contains(".?!", title_.substr(title_.size() - 1));
  return fmt::format("{}{} In {}.{} {}", title_, has_stop ? "" : ".", source(),
                     book_.doi.empty() ? "" : " doi:" + bare_doi(book_.doi) + '.', url_);
}

std::string Citation::bibtex() const {
  std::vector<std::string> authors;
  for (const std::string& author : book_.authors) {
    // BibTeX would split such a name, or refuse it.
    const bool is_irregular =
        contains(to_lower(author), " and ") || std::ranges::count(author, ',') > 1;
    authors.push_back(is_irregular ? '{' + for_latex(author) + '}' : for_latex(author));
  }
  std::string entry = "@incollection{" + id_;
  for (const auto& [field, value] : std::initializer_list<std::pair<const char*, std::string>>{
           {"title", '{' + for_latex(title_) + '}'},
           {"author", fmt::format("{}", fmt::join(authors, " and "))},
           {"booktitle", for_latex(book_.title)},
           {"year", for_latex(book_.year)},
           {"pages", for_latex(page_)},
           {"note", for_latex(capitalised(type_))},
           {"doi", for_url_field(bare_doi(book_.doi))},
           {"url", for_url_field(url_)}}) {
    if (!value.empty()) entry += fmt::format(",\n  {} = {{{}}}", field, value);
  }
  return entry + "\n}";
}

CslItem Citation::csl() const {
  CslItem item{id_, title_, type_, page_, book_.title, {}, book_.year, bare_doi(book_.doi), url_};
  for (const std::string& author : book_.authors) {
    const auto names = split(author, ',');
    item.authors.push_back(names.size() == 2
                               ? CslName{std::string(trim(names[0])), std::string(trim(names[1]))}
                               : CslName{.literal = author});
  }
  return item;
}

}  // namespace platen::services
