#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// The numbers of volumes in the names of a collection's members.
namespace platen::services {

/// The names, with digits in place of the Roman numerals that number a series, so that their
/// natural order is the right one. A numeral is told from a word or a letter by the names beside
/// it.
std::vector<std::string> with_arabic_numerals(std::span<const std::string> names);

/// Whether there are at least two names, and all are plainly those of one work's volumes, such as
/// "Band II", "Flora vol. 3" or "IX".
bool are_named_as_volumes(std::span<const std::string> names);

/// The first Arabic or Roman number in a text that is known to name a volume.
std::optional<std::int64_t> volume_number_in(std::string_view text);

}  // namespace platen::services
