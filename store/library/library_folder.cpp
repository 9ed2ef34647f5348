#include "store/library/library_folder.hpp"

#include <algorithm>
#include <tuple>

#include <dirent.h>
#include <fcntl.h>
#include <unistd.h>

#include "imaging/masters/formats.hpp"
#include "store/library/names.hpp"
#include "support/descriptors.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

namespace fs = std::filesystem;
using OpenFolder = std::unique_ptr<DIR, int (*)(DIR*)>;

bool is_inside(const fs::path& path, const fs::path& root) {
  const fs::path relative = path.lexically_relative(root);
  return !relative.empty() && *relative.begin() != "..";
}

/// Follows no link, so a folder swapped for one since the path was resolved leads nowhere.
Descriptor open_resolved(const fs::path& path) {
  Descriptor folder(open("/", O_PATH | O_DIRECTORY | O_CLOEXEC));
  if (!folder) return folder;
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

std::string LibraryFolder::real_location() const {
  std::error_code error;
  const fs::path real = fs::canonical(root_, error);
  return error ? root_ : real;
}

std::optional<std::string> LibraryFolder::link_target(std::string_view path) const {
  std::error_code error;
  const fs::path root = real_location();
  std::string real = fs::canonical(root / path, error).lexically_relative(root);
  if (error || real == path || real == "." || real == ".." || real.starts_with("../"))
    return std::nullopt;
  return real;
}

void LibraryFolder::hide(const fs::path& folder) {
  if (!folder.is_absolute()) return;  // It is in a bucket.
  fs::path real = fs::weakly_canonical(folder);
  if (std::ranges::count(hidden_, real) == 0) hidden_.push_back(std::move(real));
}

bool LibraryFolder::is_empty() const {
  std::error_code error;
  const bool has_nothing = fs::is_empty(root_, error);
  if (error) fail(Fault::busy, "The library's folder cannot be read: {}.", error.message());
  return has_nothing;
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
  if (std::ranges::any_of(hidden_, [&](const fs::path& folder) { return is_inside(real, folder); }))
    return std::nullopt;
  return real;
}

std::shared_ptr<const StampedSource> LibraryFolder::open_file(std::string_view path) const {
  const auto real = resolve(path);
  std::error_code error;
  if (!real || !fs::is_regular_file(*real, error)) return nullptr;
  Descriptor descriptor = open_resolved(*real);
  if (descriptor) return std::make_shared<const FileSource>(std::move(descriptor));
  if (errno == ENOENT) return nullptr;
  fail_with_errno(fmt::format("The image {} cannot be opened", path), Fault::damaged_file);
}

LibraryFolder::Contents LibraryFolder::examine(std::string_view folder) const {
  const auto real = resolve(folder);
  if (!real) fail(Fault::not_found, "there is no such folder");
  const auto check = [](bool succeeded) {
    if (!succeeded) fail_with_errno("the folder cannot be read", Fault::busy);
  };
  const OpenFolder opened(opendir(real->c_str()), closedir);
  struct stat status{};
  check(opened && fstat(dirfd(opened.get()), &status) == 0);
  Contents contents{.device = status.st_dev, .stamp = FileStamp::of(status)};
  for (;;) {
    errno = 0;
    const dirent* entry = readdir(opened.get());
    check(errno == 0);
    if (entry == nullptr) return contents;
    const char* name = entry->d_name;
    if (is_passed_over(name)) {
      if (std::string_view(name) != "." && std::string_view(name) != "..")
        contents.passed_over.emplace_back(name);
      continue;
    }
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

std::optional<std::vector<LibraryFolder::Entry>> LibraryFolder::entries(
    std::string_view folder) const {
  const auto real = resolve(folder);
  if (!real) return std::nullopt;
  std::error_code error;
  fs::directory_iterator item(*real, error);
  fail_if_out_of_descriptors(error.value());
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

std::optional<std::vector<std::string>> LibraryFolder::names_in(std::string_view folder) const {
  // std::filesystem would build and split a whole path for each name.
  const OpenFolder opened(opendir((root_ / folder).c_str()), closedir);
  if (!opened) {
    fail_if_out_of_descriptors(errno);
    return std::nullopt;
  }
  for (std::vector<std::string> names;;) {
    errno = 0;
    const dirent* entry = readdir(opened.get());
    if (entry == nullptr) return errno == 0 ? std::optional(std::move(names)) : std::nullopt;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..") names.emplace_back(name);
  }
}

std::vector<std::string> LibraryFolder::completions_of(std::string_view id) const {
  const std::string base = root_ / id;
  for (const std::string_view extension : imaging::master_extensions()) {
    for (const std::string& ending : {"." + to_lower(extension), "." + to_upper(extension)}) {
      if (access((base + ending).c_str(), F_OK) == 0) return {std::string(id) + ending};
    }
  }
  return {};
}

}  // namespace platen::store
