#pragma once

#include <optional>
#include <string>
#include <vector>

#include "iiif/presentation/addresses.hpp"
#include "store/books/records.hpp"
#include "store/illustrations/records.hpp"

namespace platen::services {

/// An author's name in the Citation Style Language: a family and a given name, or one literal.
struct CslName {
  std::optional<std::string> family;
  std::optional<std::string> given;
  std::optional<std::string> literal;
};

/// A citation in the terms of the Citation Style Language. What is unknown is empty.
struct CslItem {
  std::string id;
  std::string title;
  std::string genre;
  std::string page;
  std::string container_title;
  std::vector<CslName> authors;
  std::string year;
  std::string doi;
  std::string url;
};

/// How to cite an illustration. It has no date of access, so that it is the same whenever asked
/// for.
class Citation {
 public:
  Citation(const store::PlacedIllustration& found, store::Description book,
           const iiif::Addresses& urls);

  /// Its description, or else its type and page.
  [[nodiscard]] const std::string& title() const { return title_; }
  /// The book's author, title and year, and the page.
  [[nodiscard]] std::string source() const;

  [[nodiscard]] std::string plain() const;
  [[nodiscard]] std::string bibtex() const;
  [[nodiscard]] CslItem csl() const;

 private:
  store::Description book_;
  std::string id_;
  std::string url_;
  std::string page_;
  std::string type_;
  std::string title_;
};

}  // namespace platen::services
