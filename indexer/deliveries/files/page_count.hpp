#pragma once

#include <algorithm>
#include <cstddef>

#include "store/library/page_opener.hpp"
#include "support/error.hpp"
#include "support/zip/zip_archive.hpp"

namespace platen::indexer {

/// Throws Fault::damaged_file if one file may not hold so many pages.
inline void check_page_count(std::ptrdiff_t pages) {
  constexpr std::ptrdiff_t most = 100'000;
  if (pages > most)
    fail(Fault::damaged_file, "it has more than {} pages: divide it into several files", most);
}

inline void check_page_count(const ZipArchive& zip) {
  check_page_count(
      std::ranges::count_if(zip.members(), store::is_page_member, &ZipArchive::Member::name));
}

}  // namespace platen::indexer
