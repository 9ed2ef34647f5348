#pragma once

#include <map>
#include <set>

#include "indexer/deliveries/describing/sheet_index.hpp"
#include "indexer/deliveries/files/delivery_context.hpp"

namespace platen::indexer {

/// What the spreadsheets above a file or folder say about it.
struct SheetRows {
  store::DescriptionFields fields;  ///< The nearest sheet's first.
  store::Problem access;            ///< The sheet that restricts it most, with its word for that.
  bool names_an_image = false;  ///< A row plainly means this image, and not a folder of its name.
  std::vector<std::string> unread_files;
};

/// The spreadsheets in and above a delivery's folders.
class Sheets {
 public:
  explicit Sheets(DeliveryContext& context) : context_(&context) {}

  /// `page` is given if the path is a page's master.
  SheetRows rows_for(std::string_view path, const DeliveredPage* page = nullptr);

  /// Whether a sheet that `rows_for` has found unreadable may have been meant to restrict books.
  [[nodiscard]] bool may_restrict(const std::string& path) const {
    return restricting_.contains(path);
  }

 private:
  struct Sheet {
    std::string path;
    std::shared_ptr<const Parsed<SheetIndex>> parsed;
  };

  const std::vector<Sheet>& of_folder(std::string_view folder);

  DeliveryContext* context_;
  std::map<std::string, std::vector<Sheet>, std::less<>> by_folder_;
  std::set<std::string> restricting_;
};

/// The stricter of two restrictions, each as a spreadsheet's path and its word for the access.
store::Problem stricter(const store::Problem& one, const store::Problem& other);

}  // namespace platen::indexer
