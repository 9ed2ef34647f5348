#include "indexer/books/page_references.hpp"

#include <algorithm>

#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

std::string with_its_folder(std::string_view path) {
  return name_key(store::join_path(store::name_of(store::folder_of(path)), store::name_of(path)));
}

std::optional<std::size_t> entry_of(const std::unordered_map<std::string, std::size_t>& index,
                                    const std::string& key) {
  const auto found = index.find(key);
  return found == index.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

PageReferences::PageReferences(std::span<const store::Leaf> leaves) : count_(leaves.size()) {
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    const auto add = [&](const store::PageSource& source) {
      if (source.number > 1) return;
      const std::string path = store::PageSource{source.file, source.member}.text();
      by_name_.emplace(with_its_folder(path), i);
      by_name_.emplace(name_key(store::name_of(path)), i);
      by_page_name_.emplace(page_name_of(path).key, i);
    };
    add(leaves[i].scan.source);
    for (const store::Form& form : leaves[i].forms) add(form.source);
    if (!leaves[i].label.empty()) by_label_.emplace(name_key(leaves[i].label), i);
  }
}

std::optional<std::size_t> PageReferences::by_file(std::string_view name) const {
  std::string path(name);
  std::ranges::replace(path, '\\', '/');
  if (const auto found = entry_of(by_name_, with_its_folder(path))) return found;
  if (const auto found = entry_of(by_name_, name_key(store::name_of(path)))) return found;
  return entry_of(by_page_name_, page_name_of(may_hold_pages(path) ? path : path + ".tif").key);
}

std::optional<std::size_t> PageReferences::by_place(std::int64_t place) const {
  if (place < 1 || std::cmp_greater(place, count_)) return std::nullopt;
  return static_cast<std::size_t>(place - 1);
}

std::optional<std::size_t> PageReferences::by_anything(std::string_view text) const {
  if (const auto labelled = entry_of(by_label_, name_key(text))) return labelled;
  const auto number = text.starts_with('0') ? std::nullopt : parse_integer(text);
  return number ? by_place(*number) : by_file(text);
}

}  // namespace platen::indexer
