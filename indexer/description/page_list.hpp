#pragma once

#include <cstdint>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "store/pages/leaf.hpp"
#include "support/io/byte_source.hpp"

namespace platen::indexer {

/// What a cataloguer or a scanning operator has noted about a book's pages.
struct PageList {
  struct Row {
    std::int64_t number = 0;  ///< The row or line that it stands in.
    std::string file;         ///< The page's file; empty if the row gives its `place` instead.
    std::int64_t place = 0;   ///< Among all the book's scans, from 1; 0 if it is not given.
    std::string label;
    std::string type;  ///< As `page_type_named` gives it.
    store::Hand hand = store::Hand::unknown;
    std::string
        leaf_side;  ///< "recto", "verso" or empty. Its hand depends on the book's direction.
    bool is_hidden = false;
  };

  std::vector<Row> rows;
  /// What is wrong in single rows, each with the row's number and what to do.
  std::vector<std::string> complaints;
};

/// Reads a pages.csv, which may also be TSV or XLSX. Throws Fault::damaged_file, naming the row and
/// what to do.
PageList read_page_list(const std::shared_ptr<const ByteSource>& file,
                        const std::filesystem::path& scratch_folder);

/// What the meta.yml of a HathiTrust submission says.
struct HathiMeta {
  PageList pages;
  std::vector<std::pair<std::string, std::string>> sections;  ///< The file and title of each start.
  bool is_right_to_left = false;
  bool is_scanned_backwards = false;  ///< Its files are numbered against the order of reading.
  int dpi = 0;
};

/// Throws Fault::damaged_file, naming the line and what to do.
HathiMeta read_hathi_meta(std::string bytes);

/// Platen's word for a type of page as people, METS and HathiTrust spell it, such as "Fold-out",
/// "colour target", "cover_front" or "FRONT_COVER". Empty if it is not known.
std::string page_type_named(std::string_view word);

}  // namespace platen::indexer
