#include "store/library/library_folder.hpp"

#include <algorithm>
#include <tuple>

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include "imaging/masters/formats.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;

/// Rules out `..`, absolute paths and hidden files in one go.
bool is_plain_path(std::string_view path) {
  return path.find('\0') == std::string_view::npos &&
         std::ranges::none_of(split(path, '/'), [](std::string_view name) {
           return name.empty() || is_passed_over(name);
         });
}

bool is_inside(const fs::path& path, const fs::path& root) {
  const fs::path relative = path.lexically_relative(root);
  return !relative.empty() && *relative.begin() != "..";
}

/// Follows no link, so a folder swapped for one since the path was resolved leads nowhere.
Descriptor open_resolved(const fs::path& path) {
  Descriptor folder(open("/", O_PATH | O_DIRECTORY | O_CLOEXEC));
  for (const fs::path& name : path.parent_path().relative_path()) {
    folder = Descriptor(
        openat(folder.get(), name.c_str(), O_PATH | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC));
    if (!folder) return folder;
  }
  return Descriptor(openat(folder.get(), path.filename().c_str(),
                           O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
}

}  // namespace

LibraryFolder::LibraryFolder(const fs::path& root, bool follow_outside_links)
    : root_(fs::absolute(root)), follow_outside_links_(follow_outside_links) {
  if (!Descriptor(open(root_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC))) {
    fail_with_errno("cannot open the library folder " + root.string(), Fault::bad_setting);
  }
}

std::optional<fs::path> LibraryFolder::resolve(std::string_view path) const {
  if (!path.empty() && !is_plain_path(path)) return std::nullopt;
  std::error_code error;
  // Anew each time: the root may be a link that is switched, or a mount that comes and goes.
  const fs::path root = fs::canonical(root_, error);
  if (error) fail(Fault::busy, "The library folder is out of reach: {}.", error.message());
  fs::path real = fs::canonical(root / path, error);
  if (error == std::errc::io_error || error.value() == ESTALE) {
    fail(Fault::busy, "The library folder is out of reach: {}.", error.message());
  }
  if (error || !(follow_outside_links_ || is_inside(real, root))) return std::nullopt;
  if (!hidden_.empty() && is_inside(real, hidden_)) return std::nullopt;
  return real;
}

std::shared_ptr<const FileSource> LibraryFolder::open_file(std::string_view path) const {
  const auto real = resolve(path);
  std::error_code error;
  if (!real || !fs::is_regular_file(*real, error)) return nullptr;
  Descriptor descriptor = open_resolved(*real);
  if (descriptor) return std::make_shared<const FileSource>(std::move(descriptor));
  if (errno == ENOENT) return nullptr;
  fail_with_errno(fmt::format("The image {} cannot be opened", path), Fault::bad_master);
}

std::optional<LibraryFolder::Image> LibraryFolder::try_open(std::string_view path) const {
  // A damaged master is an error to report; any other file is no image at all.
  const bool is_named_as_master = master_extension_rank(path).has_value();
  try {
    auto file = open_file(path);
    if (file && (is_named_as_master || imaging::detect_format(*file))) {
      return Image{std::string(path), std::move(file)};
    }
  } catch (const Error& error) {
    if (is_named_as_master || error.fault() != Fault::bad_master) throw;
  }
  return std::nullopt;
}

LibraryFolder::Contents LibraryFolder::examine(std::string_view folder) const {
  const auto real = resolve(folder);
  if (!real) fail(Fault::not_found, "there is no such folder");
  const auto check = [](bool succeeded) {
    if (!succeeded) fail_with_errno("the folder cannot be read", Fault::busy);
  };
  const std::unique_ptr<DIR, int (*)(DIR*)> opened(opendir(real->c_str()), closedir);
  struct stat status{};
  check(opened && fstat(dirfd(opened.get()), &status) == 0);
  Contents contents{.device = status.st_dev, .stamp = FileStamp::of(status)};
  for (;;) {
    errno = 0;
    const dirent* entry = readdir(opened.get());
    check(errno == 0);
    if (entry == nullptr) return contents;
    const char* name = entry->d_name;
    if (is_passed_over(name)) continue;
    if (fstatat(dirfd(opened.get()), name, &status, AT_SYMLINK_NOFOLLOW) != 0) {
      check(errno == ENOENT);
      continue;
    }
    if (S_ISLNK(status.st_mode)) {
      if (faccessat(dirfd(opened.get()), name, F_OK, 0) != 0)
        contents.dead_links.emplace_back(name);
      const auto target = resolve(join_path(folder, name));
      if (!target || stat(target->c_str(), &status) != 0) continue;
    }
    if (S_ISDIR(status.st_mode)) contents.folders.emplace_back(name);
    if (S_ISREG(status.st_mode)) contents.files.push_back({name, FileStamp::of(status)});
  }
}

bool LibraryFolder::is_image(std::string_view path) const {
  return master_extension_rank(path) || try_open(path);
}

std::optional<std::vector<LibraryFolder::Entry>> LibraryFolder::entries(
    std::string_view folder) const {
  const auto real = resolve(folder);
  if (!real) return std::nullopt;
  std::error_code error;
  fs::directory_iterator item(*real, error);
  if (error) return std::nullopt;

  std::vector<Entry> found;
  for (; item != fs::directory_iterator(); item.increment(error)) {
    std::string name = item->path().filename();
    if (is_passed_over(name)) continue;
    if (item->is_symlink(error) && !resolve(join_path(folder, name))) continue;
    const bool is_folder = item->is_directory(error);
    if (is_folder || item->is_regular_file(error)) found.push_back({std::move(name), is_folder});
  }
  return found;
}

/// Reads the folders, to find a name with any extension and its accents in either form.
std::optional<LibraryFolder::Image> LibraryFolder::search(std::string_view id) const {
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

LibraryFolder::Image LibraryFolder::open_image(std::string_view id) const {
  if (is_plain_path(id)) {
    if (auto image = try_open(id)) return *image;
    // The usual names first, which costs the same in a folder of any size.
    const std::string base = root_ / id;
    for (const std::string_view extension : imaging::master_extensions()) {
      for (const std::string& ending : {"." + to_lower(extension), "." + to_upper(extension)}) {
        if (access((base + ending).c_str(), F_OK) != 0) continue;
        if (auto image = try_open(std::string(id) + ending)) return *image;
      }
    }
    if (auto image = search(id)) return *image;
  }
  fail(Fault::not_found, "There is no image with the identifier \"{}\".", printable(id));
}

}  // namespace platen::store
