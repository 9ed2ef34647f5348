#include "store/library/names.hpp"

#include <algorithm>
#include <array>

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>

#include "imaging/masters/formats.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

bool is_passed_over(std::string_view name) {
  // Windows, Synology, QNAP, NetApp, ZFS, macOS and Netatalk leave these. None is a likely title.
  static constexpr auto names = std::to_array<std::string_view>({"$RECYCLE.BIN",
                                                                 "RECYCLER",
                                                                 "System Volume Information",
                                                                 "DfsrPrivate",
                                                                 "Thumbs.db",
                                                                 "desktop.ini",
                                                                 "@eaDir",
                                                                 "#recycle",
                                                                 "#snapshot",
                                                                 "@sharesnap",
                                                                 "@tmp",
                                                                 "@Recycle",
                                                                 "@Recently-Snapshot",
                                                                 "@Transcode",
                                                                 "@__thumb",
                                                                 "~snapshot",
                                                                 "lost+found",
                                                                 "__MACOSX",
                                                                 "Network Trash Folder",
                                                                 "Temporary Items",
                                                                 "TheVolumeSettingsFolder"});
  // Samba shows a snapshot as "@GMT-" and its time, and Office locks a file by one with "~$".
  return name.starts_with('.') || name.starts_with("@GMT-") || name.starts_with("~$") ||
         std::ranges::any_of(names, [&](auto known) { return equal_ignoring_case(name, known); });
}

std::string_view stem_of(std::string_view name) {
  return name.substr(0, name.rfind('.'));
}

std::string_view folder_of(std::string_view path) {
  const auto slash = path.rfind('/');
  return path.substr(0, slash == std::string_view::npos ? 0 : slash);
}

std::string_view name_of(std::string_view path) {
  return path.substr(path.rfind('/') + 1);
}

std::string extension_of(std::string_view path) {
  const std::string_view name = name_of(path);
  const auto dot = name.rfind('.');
  return dot == std::string_view::npos ? "" : to_lower(name.substr(dot + 1));
}

bool is_named_as_zip(std::string_view path) {
  const std::string extension = extension_of(path);
  return extension == "zip" || extension == "cbz";
}

std::optional<std::size_t> master_extension_rank(std::string_view name) {
  const auto extensions = imaging::master_extensions();
  const auto found = std::ranges::find(extensions, extension_of(name));
  if (found == extensions.end()) return std::nullopt;
  return found - extensions.begin();
}

std::string composed(std::string_view name) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* normaliser = icu::Normalizer2::getNFCInstance(status);
  if (U_FAILURE(status) != 0) return std::string(name);
  std::string result;
  icu::StringByteSink<std::string> sink(&result);
  normaliser->normalizeUTF8(0, name, sink, nullptr, status);
  return U_FAILURE(status) != 0 ? std::string(name) : result;
}

std::string join_path(std::string_view folder, std::string_view name) {
  std::string path(folder);
  if (!path.empty()) path += '/';
  return path += name;
}

}  // namespace platen::store
