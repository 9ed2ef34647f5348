#pragma once

#include <map>
#include <string>

#include "indexer/deliveries/describing/sheets.hpp"

namespace platen::indexer {

/// Describes the collections above a delivery's books, and tells each book what it takes from them.
class Collections {
 public:
  explicit Collections(DeliveryContext& context) : context_(&context), sheets_(context) {}

  /// Gives the book its collections, and the fields that it has from spreadsheets, from its bag,
  /// from the folders above and from their names.
  void place(DeliveredBook& book);

  /// Those that the books so far are in, and the library itself.
  [[nodiscard]] std::vector<DeliveredCollection> all() const;

 private:
  /// What the files in and beside one folder say about it.
  struct FolderFacts {
    store::DescriptionFields fields;
    store::DescriptionFields from_toml;
    store::Problem access;  ///< As in SheetRows.
    std::optional<bool> shows_camera_position;
    std::vector<std::string> unread_files;
  };

  const FolderFacts& facts_of(const std::string& folder);
  store::DescriptionFields bag_info_of(const std::string& folder);
  [[nodiscard]] bool is_collection(const std::string& folder) const;
  void describe(const std::string& path, const Series* series);
  std::vector<std::string> collections_of(const DeliveredBook& book);
  void inherit(DeliveredBook& book);

  DeliveryContext* context_;
  Sheets sheets_;
  std::map<std::string, FolderFacts> facts_;
  std::map<std::string, DeliveredCollection> described_;
};

}  // namespace platen::indexer
