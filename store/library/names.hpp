#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace platen::store {

/// Whether Platen ignores a file of this name: hidden files, and the bins, snapshots and other
/// folders that operating systems and file servers leave. Nothing in them is published.
bool is_passed_over(std::string_view name);

/// Without the last extension.
std::string_view stem_of(std::string_view name);

/// In lower case, without the dot; empty if there is none.
std::string extension_of(std::string_view path);

/// True for .zip, and for .cbz, since a comic book archive is a ZIP of images too.
bool is_named_as_zip(std::string_view path);

/// What precedes and what follows the last slash.
std::string_view folder_of(std::string_view path);
std::string_view name_of(std::string_view path);

/// The index of the name's extension in `imaging::master_extensions`, in any letter case. Returns
/// nothing if it is not an image's extension.
std::optional<std::size_t> master_extension_rank(std::string_view name);

/// The name in Unicode's composed form (NFC). A Mac stores "é" as two characters, and a keyboard
/// types one.
std::string composed(std::string_view name);

/// "folder/name", or the name alone in the library's own folder.
std::string join_path(std::string_view folder, std::string_view name);

}  // namespace platen::store
