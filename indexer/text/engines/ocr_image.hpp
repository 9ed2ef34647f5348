#pragma once

#include <filesystem>
#include <functional>
#include <iosfwd>

#include "imaging/masters/master.hpp"

namespace platen {
class WebClient;
}

namespace platen::indexer {

/// An image file for an engine, from wherever it comes. A large one waits on the disk.
class OcrImage {
 public:
  static OcrImage of_path(const std::filesystem::path& file, std::filesystem::path scratch_folder);
  static OcrImage of_url(const std::string& url, WebClient& web,
                         std::filesystem::path scratch_folder);
  static OcrImage of_bytes(std::string_view bytes, std::filesystem::path scratch_folder);
  static OcrImage of_stream(std::istream& in, std::filesystem::path scratch_folder);

  /// Calls `work` with the pixels, and frees them afterwards. Throws Fault::damaged_file.
  void open(const std::function<void(const imaging::Master&)>& work) const;

 private:
  OcrImage(std::shared_ptr<const ByteSource> bytes, std::filesystem::path scratch_folder)
      : bytes_(std::move(bytes)), scratch_folder_(std::move(scratch_folder)) {}

  std::shared_ptr<const ByteSource> bytes_;
  std::filesystem::path scratch_folder_;
};

}  // namespace platen::indexer
