#include "store/packs/files.hpp"

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/s3/objects.hpp"

namespace platen::store::files {
namespace {

namespace fs = std::filesystem;
using Depth = s3::Client::Depth;

bool is_in_bucket(const fs::path& path) {
  return s3::is_url(path.native());
}

s3::Location location_of(const fs::path& path) {
  return s3::Location::of(path.native());
}

/// Empty if it is missing. One that cannot be read throws, or a backup would leave it out.
fs::directory_iterator entries_of(const fs::path& folder) {
  std::error_code error;
  fs::directory_iterator entries(folder, error);
  if (error && error != std::errc::no_such_file_or_directory && error != std::errc::not_a_directory)
    fail(Fault::system, "cannot read {}: {}", folder.string(), error.message());
  return entries;
}

bool share_in_bucket(const fs::path& file, const fs::path& name) {
  const auto original = s3::client().find(location_of(file));
  if (!original) return false;
  const auto other = s3::client().find(location_of(name));
  return (other && other->etag == original->etag) ||
         s3::client().copy(original->location, location_of(name));
}

}  // namespace

bool has_other_names(const fs::path& file) {
  return !is_in_bucket(file) && fs::hard_link_count(file) > 1;
}

Traits traits_of(const fs::path& folder) {
  const bool is_remote = is_in_bucket(folder);
  return {.has_costly_requests = is_remote, .has_outages = is_remote};
}

std::optional<FileStamp> stamp_of(const fs::path& file) {
  if (!is_in_bucket(file)) return FileStamp::of(file);
  const auto object = s3::client().find(location_of(file));
  return object ? std::optional(object->stamp()) : std::nullopt;
}

std::shared_ptr<const StampedSource> open(const fs::path& file) {
  if (!is_in_bucket(file)) return std::make_shared<const FileSource>(file);
  const auto object = s3::client().find(location_of(file));
  if (!object) fail(Fault::not_found, "there is no such object");
  return s3::open(*object, std::make_shared<std::atomic<bool>>());
}

std::shared_ptr<const StampedSource> open_unchanging(const fs::path& file, std::uint64_t bytes,
                                                     std::int64_t stored_ns) {
  if (!is_in_bucket(file)) return std::make_shared<const FileSource>(file);
  return s3::open_unchanging(
      location_of(file), {std::hash<std::string>()(file.native()), bytes, stored_ns, stored_ns});
}

std::optional<std::string> read(const fs::path& file) {
  if (is_in_bucket(file)) return s3::client().get(location_of(file));
  return FileStamp::of(file) ? std::optional(read_file(file)) : std::nullopt;
}

std::vector<Entry> files_in(const fs::path& folder) {
  std::vector<Entry> entries;
  if (is_in_bucket(folder)) {
    for (const s3::Object& object :
         s3::client().list(location_of(folder), Depth::one_level).objects)
      entries.push_back({object.location.url(), object.stamp()});
    return entries;
  }
  std::error_code error;
  for (const auto& entry : entries_of(folder)) {
    const auto stamp = entry.is_directory(error) ? std::nullopt : FileStamp::of(entry.path());
    if (stamp) entries.push_back({entry.path(), *stamp});
  }
  return entries;
}

std::vector<fs::path> folders_in(const fs::path& folder) {
  std::vector<fs::path> paths;
  if (is_in_bucket(folder)) {
    for (const s3::Location& below :
         s3::client().list(location_of(folder), Depth::one_level).folders)
      paths.emplace_back(below.url());
    return paths;
  }
  std::error_code error;
  for (const auto& entry : entries_of(folder)) {
    if (entry.is_directory(error)) paths.push_back(entry.path());
  }
  return paths;
}

Writer::Writer(fs::path folder, const fs::path& scratch_folder)
    : folder_(std::move(folder)), spool_(Spool::in(scratch_folder)) {
  if (!is_in_bucket(folder_)) file_.emplace(folder_);
}

void Writer::append(std::string_view bytes) {
  if (file_) {
    file_->append(bytes);
  } else {
    spool_.append(bytes);
  }
}

void Writer::publish(std::string_view name) {
  if (file_) {
    file_->publish(name);
  } else {
    write(folder_ / name, spool_);
  }
}

void write(const fs::path& file, const ByteSource& content) {
  if (is_in_bucket(file)) {
    s3::client().put(location_of(file), content);
    return;
  }
  AtomicFile written(file.parent_path());
  for_each_piece(content, [&](std::string_view piece) { written.append(piece); });
  written.publish(file.filename().string());
}

void write(const fs::path& file, std::string_view content) {
  write(file, Spool::holding(std::string(content)));
}

bool share(const fs::path& file, const fs::path& name) {
  if (is_in_bucket(file)) return share_in_bucket(file, name);
  if (!FileStamp::of(file)) return false;
  std::error_code error;
  if (fs::equivalent(file, name, error)) return true;
  make_folders(name.parent_path());
  const fs::path temporary = name.parent_path() / (".part-" + random_hex(16));
  fs::create_hard_link(file, temporary, error);
  if (!error) {
    fs::rename(temporary, name);
    return true;
  }
  const FileSource source(file);
  if (!FileStamp::of(name) || sha256_hex(FileSource(name)) != sha256_hex(source))
    write(name, source);
  return true;
}

void sync(const fs::path& folder) {
  if (!is_in_bucket(folder) && fs::exists(folder)) sync_folder(folder);
}

void remove(const fs::path& file) {
  std::error_code error;
  if (is_in_bucket(file)) {
    s3::client().remove(location_of(file));
  } else {
    fs::remove(file, error);
  }
}

void remove_folder(const fs::path& folder) {
  if (!is_in_bucket(folder)) {
    std::error_code error;
    fs::remove_all(folder, error);
    return;
  }
  for (const s3::Object& object : s3::client().list(location_of(folder), Depth::all_levels).objects)
    s3::client().remove(object.location);
}

void remove_folder_if_empty(const fs::path& folder) {
  if (!is_in_bucket(folder)) files::remove(folder);
}

}  // namespace platen::store::files
