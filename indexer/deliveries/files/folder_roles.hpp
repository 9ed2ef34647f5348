#pragma once

#include <optional>
#include <string>
#include <string_view>

// What the names of folders, file groups and files say about the forms of a page that they hold.
namespace platen::indexer {

/// How good an image is likely to be, the best first.
enum class Grade { master, unknown, copy, processed, thumbnail };

/// The part that a sub-folder such as tif/, ocr/ or herbal_master/ plays in a book.
struct FolderRole {
  std::string prefix;  ///< "herbal" for herbal_master/. Empty if the name is nothing but the role.
  Grade grade = Grade::unknown;
  bool is_for_images = true;  ///< False for a folder of text or metadata.
  /// The name could also be that of a book or collection, as "Objects" and "old_masters" can.
  bool is_doubtful = false;
};

/// Nothing for an ordinary name.
std::optional<FolderRole> role_of_folder(std::string_view name);

/// For the name of a folder, or the USE of a METS file group.
Grade grade_of(std::string_view name);

/// What a file's name says of the page that it shows.
struct PageName {
  std::string key;      ///< The same for "012.tif", "12_thumb.jpg" and "012.tif.medium.jpg".
  std::string variant;  ///< What sets this form apart from the others, such as "thumb jpg".
  Grade grade = Grade::unknown;
};

PageName page_name_of(std::string_view path);

}  // namespace platen::indexer
