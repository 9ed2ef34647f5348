#pragma once

#include <filesystem>
#include <memory>
#include <optional>

#include "imaging/masters/reader.hpp"
#include "imaging/pdf/document.hpp"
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

/// Names one state of a page's content, for caches and ETags.
std::string version_of(const PageSource& source, const FileStamp& stamp);

/// Reads pages out of images, ZIPs, PDFs and TIFFs, and remembers the last few tables of contents.
/// Thread-safe. Damage throws Fault::bad_master, and a page that is not there Fault::not_found.
class PageOpener {
 public:
  struct Opened {
    std::shared_ptr<const ByteSource> bytes;  ///< What `image` refers to.
    imaging::StoredImage image;
  };

  PageOpener(const Library& library, std::filesystem::path scratch_folder);

  /// `id` is an image's path, with or without its extension, or a PageSource's text.
  LocatedPage locate(std::string_view id);

  /// The file, or its member.
  std::shared_ptr<const ByteSource> bytes_of(const LocatedPage& page);
  /// `bytes` are the page's.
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

/// Whether a member of a ZIP is an image by its name, and not hidden.
bool is_page_member(std::string_view name);

}  // namespace platen::store
