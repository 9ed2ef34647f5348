#pragma once

#include <map>

#include "indexer/versions/comparison.hpp"

namespace platen::indexer {

/// The text as it is compared: in composed form, with single spaces, and with the words joined that
/// are broken at a line's end.
std::u32string running_text(std::string_view text);

/// Both arguments are from `running_text`.
ErrorCounts errors_in(const std::u32string& text, const std::u32string& truth);

/// A folder of ground truth: text or any OCR format, named after the scans or as page_0000.
class Transcriptions {
 public:
  /// An empty path stands for no folder.
  explicit Transcriptions(const std::filesystem::path& folder);

  /// The page's `running_text`, if the folder has it. Throws Fault::damaged_file, naming the file.
  [[nodiscard]] std::optional<std::u32string> of(const store::PackPage& page) const;

 private:
  std::map<std::string, std::filesystem::path> files_;  ///< By their stems, in small letters.
};

}  // namespace platen::indexer
