#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "store/library/library.hpp"
#include "support/concurrency/expiring_cache.hpp"
#include "support/error.hpp"

namespace platen::indexer {

/// The files of a folder that may keep images from readers, apart from TOML files.
struct NotableFiles {
  struct OfItem {
    std::string path;
    std::string item;  ///< The `name_key` of what its name starts with; empty for scandata.xml.
    bool has_container = false;  ///< A ZIP or PDF has that name, so it is for nothing else.
  };

  std::vector<OfItem> scandata;
  std::vector<OfItem> archive_metas;
  std::vector<OfItem> page_lists;
  std::vector<std::string> sheets;
  bool has_metadata_folder = false;  ///< It may hold a spreadsheet for this one.
};

/// Knows each folder's NotableFiles as they are now. Thread-safe, and waits for the disk.
class NotableFolders {
 public:
  explicit NotableFolders(const store::Library& library) : library_(&library) {}

  std::shared_ptr<const NotableFiles> in(std::string_view folder);

 private:
  const store::Library* library_;
  ExpiringCache<NotableFiles> folders_{16'384};  ///< By a folder's path and stamp.
};

/// What has been made of files, kept for as long as they stay the same. Thread-safe.
template <class Value>
class FileVerdicts {
 public:
  explicit FileVerdicts(const store::Library& library, std::size_t capacity)
      : library_(&library), recent_(capacity) {}

  /// What `make` returns for the file's bytes. Nothing if the file cannot be read. `context` names
  /// all else that the value depends on.
  template <class Make>
  std::shared_ptr<const Value> of(const std::string& path, const std::string& context,
                                  const Make& make) {
    // A file that is changed in place does not change its folder's stamp, so it is looked at each
    // second.
    const auto look = [&](const Seen* before) -> typename ExpiringCache<Seen>::Made {
      Seen seen;
      try {
        const auto file = library_->open_file(path);
        if (file) seen.stamp = file->stamp();
        if (file && before != nullptr && before->stamp == seen.stamp) return {*before, one_second};
        if (file) seen.value = std::make_shared<const Value>(make(file));
      } catch (const Error& error) {
        if (error.fault() != Fault::damaged_file) throw;
      }
      return {std::move(seen), one_second};
    };
    return recent_.get(context + '\0' + path, look)->value;
  }

 private:
  struct Seen {
    FileStamp stamp;
    std::shared_ptr<const Value> value;
  };

  const store::Library* library_;
  ExpiringCache<Seen> recent_;
};

}  // namespace platen::indexer
