#pragma once

#include "indexer/deliveries/describing/row_index.hpp"
#include "indexer/description/live_access.hpp"
#include "indexer/live/notable_files.hpp"

namespace platen::indexer {

/// The restrictions that descriptions other than TOML files state: a spreadsheet's rows, and the
/// Internet Archive's mark for an item that it only lends. It reads the library as it is, for a
/// file that the catalogue does not have as a page. Thread-safe, and waits for the disk.
class DescribedAccess {
 public:
  DescribedAccess(const store::Library& library, NotableFolders& folders,
                  std::filesystem::path scratch_folder, Pixels usual_thumbnails);

  /// `by_tomls` is what TOML files say of the file. The result is at least as strict.
  AccessRule of_file(std::string_view path, const AccessRule& by_tomls);

 private:
  struct ClosingRows {
    RowIndex login;
    RowIndex clickthrough;
    bool closes_all = false;  ///< The sheet cannot be read, and seems to restrict something.
  };

  [[nodiscard]] ClosingRows closing_rows_of(const std::shared_ptr<const ByteSource>& file) const;
  bool is_lent(std::string_view path, const AccessRule& by_tomls);
  AccessRule by_sheets(std::string_view path);

  NotableFolders* folders_;
  std::filesystem::path scratch_folder_;
  Pixels usual_thumbnails_;
  FileVerdicts<bool> lent_;
  FileVerdicts<ClosingRows> sheets_;
};

}  // namespace platen::indexer
