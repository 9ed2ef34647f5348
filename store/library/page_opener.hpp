#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "imaging/pdf/document.hpp"
#include "imaging/readers/reader.hpp"
#include "imaging/tiff/pages.hpp"
#include "store/library/library.hpp"
#include "store/library/page_source.hpp"
#include "support/concurrency/once_cache.hpp"
#include "support/zip/zip_archive.hpp"

namespace platen::store {

/// A page, and the open file that holds it.
struct LocatedPage {
  PageSource source;
  std::shared_ptr<const StampedSource> file;
};

/// A key that changes whenever a page's content may have, for caches and ETags.
std::string version_of(const PageSource& source, const FileStamp& stamp);

/// Reads pages out of images, ZIPs, PDFs and TIFFs, and caches the last few lists of members or
/// pages. Thread-safe. Damage throws Fault::damaged_file, and a missing page Fault::not_found.
class PageOpener {
 public:
  struct Opened {
    /// `image` reads from these, so keep them as long as it is used.
    std::shared_ptr<const ByteSource> bytes;
    imaging::StoredImage image;
  };

  PageOpener(const Library& library, std::filesystem::path scratch_folder);

  /// `id` is an image's path, with or without its extension, or a PageSource's text.
  LocatedPage locate(std::string_view id);

  /// The bytes of the page's file, or of its member if the file is a ZIP.
  std::shared_ptr<const ByteSource> bytes_of(const LocatedPage& page);
  /// `bytes` must come from `bytes_of(page)`.
  Opened open(const LocatedPage& page, std::shared_ptr<const ByteSource> bytes);
  std::string fingerprint_of(const LocatedPage& page, const ByteSource& bytes);

  std::shared_ptr<const ZipArchive> zip_of(const LocatedPage& page);
  std::shared_ptr<const imaging::pdf::Document> pdf_of(const LocatedPage& page);
  std::shared_ptr<const imaging::tiff::Contents> tiff_pages_of(const LocatedPage& page,
                                                               const ByteSource& bytes);

 private:
  std::optional<LocatedPage> locate_inside(const LocatedPage& container, std::string_view rest);

  const Library* library_;
  std::filesystem::path scratch_folder_;
  OnceCache<const ZipArchive> zips_;
  OnceCache<const imaging::pdf::Document> pdfs_;
  OnceCache<const imaging::tiff::Contents> tiffs_;
};

/// Whether a member of a ZIP has an image's extension, and is not hidden.
bool is_page_member(std::string_view name);

}  // namespace platen::store
