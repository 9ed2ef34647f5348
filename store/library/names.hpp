#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace platen::store {

/// Hidden files, and what operating systems and file servers leave in folders.
bool is_passed_over(std::string_view name);

/// Without the last extension.
std::string_view stem_of(std::string_view name);

/// In lower case, without the dot; empty if there is none.
std::string extension_of(std::string_view path);

/// A comic book archive is a ZIP of images too.
bool is_named_as_zip(std::string_view path);

/// What precedes and what follows the last slash.
std::string_view folder_of(std::string_view path);
std::string_view name_of(std::string_view path);

/// The place of the name's extension among those of masters, if it is one, in any letter case.
std::optional<std::size_t> master_extension_rank(std::string_view name);

/// In Unicode's composed form. A Mac stores "é" as two characters, and a keyboard types one.
std::string composed(std::string_view name);

/// "folder/name", or the name alone in the library's own folder.
std::string join_path(std::string_view folder, std::string_view name);

}  // namespace platen::store
