#pragma once

#include <string>

#include "iiif/presentation/addresses.hpp"
#include "server/api/json.hpp"
#include "store/illustrations/records.hpp"

namespace platen::server {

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
  [[nodiscard]] Json csl() const;

 private:
  store::Description book_;
  std::string id_;
  std::string url_;
  std::string page_;
  std::string type_;
  std::string title_;
};

}  // namespace platen::server
