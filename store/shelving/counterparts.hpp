#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "store/contents/records.hpp"

namespace platen::store {

/// The starts that the new book had before, each of which can stand for one of the old book.
class Counterparts {
 public:
  explicit Counterparts(const std::vector<ArticleStart>& starts);

  /// The one of `starts` that stands for `old`; null if none does.
  ArticleStart* take(const ArticleStart& old, std::vector<ArticleStart>& starts);

 private:
  // The starts' numbers, by the ids of their pages.
  std::multimap<std::string, std::uint32_t> as_found_;
  std::multimap<std::string, std::uint32_t> as_listed_;
  std::set<std::uint32_t> taken_;
};

}  // namespace platen::store
