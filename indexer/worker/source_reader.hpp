#pragma once

#include <functional>
#include <string>

#include "store/library/page_opener.hpp"

namespace platen::indexer {

/// Opens the library's files for tasks, and makes sure that a result is of the file that the
/// catalogue knows.
class SourceReader {
 public:
  SourceReader(const store::Library& library, store::PageOpener& opener)
      : library_(&library), opener_(&opener) {}

  /// Calls `work` with the open file. Throws Fault::changed, whatever came of the work, unless the
  /// file has this stamp throughout.
  void use(const store::PageSource& source, const FileStamp& stamp,
           const std::function<void(const store::LocatedPage&)>& work) const;

  /// The SHA-256 of a page's `bytes`. Throws Fault::damaged_file if a ZIP's checksum for them is
  /// another.
  std::string hash_of(const store::LocatedPage& place, const ByteSource& bytes);

 private:
  const store::Library* library_;
  store::PageOpener* opener_;
  // All pages of a PDF or TIFF have the hash of that file.
  std::string hashed_version_;
  std::string hash_;
};

}  // namespace platen::indexer
