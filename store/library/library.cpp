#include "store/library/library.hpp"

#include <algorithm>
#include <tuple>

#include "imaging/masters/formats.hpp"
#include "store/library/library_bucket.hpp"
#include "store/library/library_folder.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {

std::unique_ptr<Library> Library::at(const std::string& location, Options options) {
  if (s3::is_url(location))
    return std::make_unique<LibraryBucket>(s3::Location::of(location), options.freshness);
  return std::make_unique<LibraryFolder>(location, options.follow_outside_links);
}

std::string Library::outage() const {
  try {
    std::ignore = is_empty();
    return "";
  } catch (const Error& error) {
    return error.what();
  }
}

bool Library::is_plain_path(std::string_view path) {
  return path.find('\0') == std::string_view::npos &&
         std::ranges::none_of(split(path, '/'), [](std::string_view name) {
           return name.empty() || is_passed_over(name);
         });
}

std::optional<Library::Image> Library::try_open(std::string_view path) const {
  // A damaged master is an error to report; any other file is no image at all.
  const bool is_named_as_master = master_extension_rank(path).has_value();
  try {
    auto file = open_file(path);
    if (file && (is_named_as_master || imaging::detect_format(*file))) {
      return Image{std::string(path), std::move(file)};
    }
  } catch (const Error& error) {
    if (is_named_as_master || error.fault() != Fault::damaged_file) throw;
  }
  return std::nullopt;
}

bool Library::is_image(std::string_view path) const {
  return master_extension_rank(path) || try_open(path);
}

/// Reads the folders, to find a name with any extension and its accents in either form.
std::optional<Library::Image> Library::search(std::string_view id) const {
  std::vector<std::string_view> names = split(id, '/');
  const std::string wanted = composed(names.back());
  names.pop_back();

  std::string folder;
  for (const std::string_view name : names) {
    std::string next = join_path(folder, name);
    if (!resolve(next)) {
      const auto siblings = entries(folder).value_or(std::vector<Entry>{});
      const auto match = std::ranges::find(siblings, composed(name),
                                           [](const Entry& entry) { return composed(entry.name); });
      if (match == siblings.end()) return std::nullopt;
      next = join_path(folder, match->name);
    }
    folder = std::move(next);
  }

  std::vector<std::tuple<bool, std::size_t, std::string>> matches;
  for (Entry& entry : entries(folder).value_or(std::vector<Entry>{})) {
    const std::string name = composed(entry.name);
    if (name == wanted || stem_of(name) == wanted) {
      matches.emplace_back(name != wanted, master_extension_rank(name).value_or(SIZE_MAX),
                           std::move(entry.name));
    }
  }
  std::ranges::sort(matches);
  for (const auto& match : matches) {
    if (auto image = try_open(join_path(folder, std::get<std::string>(match)))) return image;
  }
  return std::nullopt;
}

Library::Image Library::open_image(std::string_view id) const {
  if (is_plain_path(id)) {
    if (auto image = try_open(id)) return *image;
    for (const std::string& path : completions_of(id)) {
      if (auto image = try_open(path)) return *image;
    }
    if (auto image = is_worth_searching(id) ? search(id) : std::nullopt) return *image;
  }
  fail(Fault::not_found, "There is no image with the identifier \"{}\".", printable(id));
}

}  // namespace platen::store
