#pragma once

#include <string>
#include <string_view>

#include <fmt/core.h>

#include "iiif/image/request.hpp"
#include "support/text/percent.hpp"

namespace platen::iiif {

/// Makes the URL of every id in a IIIF document. A page's URLs do not name its book, so they stay
/// valid when the page moves to another book.
struct Addresses {
  std::string base;
  Version version = Version::v3;
  /// For an export: a manifest and level 0 image services, and nothing that needs a server.
  bool is_static = false;

  [[nodiscard]] bool is_v2() const { return version == Version::v2; }
  [[nodiscard]] std::string root() const {
    return is_static ? base : fmt::format("{}/presentation/{}", base, static_cast<int>(version));
  }
  [[nodiscard]] std::string collection(std::string_view path, std::size_t part = 0) const {
    return fmt::format("{}/collection{}{}", root(), path.empty() ? "" : '/' + percent_encode(path),
                       part == 0 ? "" : fmt::format("?part={}", part));
  }
  [[nodiscard]] std::string manifest(std::string_view book) const {
    return is_static ? base + "/manifest.json" : fmt::format("{}/{}/manifest", root(), book);
  }
  [[nodiscard]] std::string sequence(std::string_view book) const {
    return fmt::format("{}/{}/sequence", root(), book);
  }
  [[nodiscard]] std::string range(std::string_view book, std::string_view name) const {
    return is_static ? fmt::format("{}/range/{}", base, name)
                     : fmt::format("{}/{}/range/{}", root(), book, name);
  }
  /// A canvas has the same id in Presentation 2.1 and 3.0.
  [[nodiscard]] std::string canvas(std::string_view page) const {
    return fmt::format("{}{}/canvas/{}", base, is_static ? "" : "/presentation", page);
  }
  /// `part` is images, image, lines, words or illustrations.
  [[nodiscard]] std::string of_page(std::string_view page, std::string_view part) const {
    return fmt::format("{}/page/{}/{}", root(), page, part);
  }
  [[nodiscard]] std::string image_service(std::string_view page) const {
    return is_static ? fmt::format("{}/iiif/{}", base, page)
                     : fmt::format("{}/iiif/{}/{}", base, static_cast<int>(version), page);
  }
  /// The illustration's web page, which is the address to cite.
  [[nodiscard]] std::string illustration(std::string_view id) const {
    return fmt::format("{}/gallery/image/{}", base, id);
  }
  [[nodiscard]] std::string text_file(std::string_view id, std::string_view name) const {
    return fmt::format("{}/text/{}/{}", base, id, name);
  }
  [[nodiscard]] std::string search(int search_version, std::string_view book) const {
    return fmt::format("{}/search/{}/{}", base, search_version, book);
  }
};

}  // namespace platen::iiif
