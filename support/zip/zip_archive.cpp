#include "support/zip/zip_archive.hpp"

#include <algorithm>
#include <mutex>

#include <zip.h>

#include "support/error.hpp"
#include "support/io/spool.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

// A blank bilevel page shrinks a thousandfold too, so the ratio alone does not make a bomb.
constexpr std::uint64_t most_ratio = 200;
constexpr std::uint64_t harmless_member_size = std::uint64_t{48} << 20;
constexpr std::uint64_t harmless_archive_size = std::uint64_t{1} << 30;

using OpenMember = std::unique_ptr<zip_file_t, decltype(&zip_fclose)>;

bool leads_outside(std::string_view name) {
  const bool has_drive = name.size() > 2 && name.substr(1, 2) == ":/";
  return name.starts_with('/') || has_drive || std::ranges::count(split(name, '/'), "..") > 0;
}

std::string refusal_of(std::string_view name, const zip_stat_t& facts) {
  if (leads_outside(name)) return "its name leads out of the ZIP";
  if (facts.encryption_method != ZIP_EM_NONE) return "it is protected by a password";
  if (zip_compression_method_supported(facts.comp_method, 0) == 0) {
    return fmt::format("its compression method ({}) is not supported", facts.comp_method);
  }
  if (facts.size > harmless_member_size && facts.size / most_ratio > facts.comp_size) {
    return fmt::format("it is taken for a ZIP bomb: {} KB would unpack to {} MB",
                       facts.comp_size >> 10, facts.size >> 20);
  }
  return "";
}

std::string tidy_name(std::string name) {
  std::ranges::replace(name, '\\', '/');  // As old Windows tools write it.
  while (name.starts_with("./")) name.erase(0, 2);
  return name;
}

}  // namespace

/// libzip on a ByteSource. Whoever calls libzip holds the mutex.
struct ZipArchive::Handle {
  explicit Handle(std::shared_ptr<const ByteSource> bytes)
      : source(std::move(bytes)), cursor(*source) {
    zip_error_t error;
    zip_error_init(&error);
    const std::unique_ptr<zip_error_t, decltype(&zip_error_fini)> owned(&error, zip_error_fini);
    zip_source_t* input = zip_source_function_create(serve, this, &error);
    if (input != nullptr) archive.reset(zip_open_from_source(input, ZIP_RDONLY, &error));
    if (archive) return;
    zip_source_free(input);
    report(&error);
  }

  [[noreturn]] void report(zip_error_t* error) const {
    cursor.raise_passing_failure();
    if (!cursor.failure().empty()) throw Error(Fault::system, cursor.failure());
    fail(Fault::damaged_file, "the ZIP is damaged or incomplete ({})", zip_error_strerror(error));
  }

  [[nodiscard]] OpenMember open(std::uint64_t index, zip_flags_t flags) const {
    OpenMember member(zip_fopen_index(archive.get(), index, flags), zip_fclose);
    if (!member) report(zip_get_error(archive.get()));
    return member;
  }

  static zip_int64_t serve(void* user, void* data, zip_uint64_t length, zip_source_cmd_t command) {
    auto& self = *static_cast<Handle*>(user);
    switch (command) {
      case ZIP_SOURCE_READ: return self.cursor.read(data, length);
      case ZIP_SOURCE_TELL: return self.cursor.seek(0, SEEK_CUR);
      case ZIP_SOURCE_OPEN: return self.cursor.seek(0, SEEK_SET);
      case ZIP_SOURCE_SEEK: {
        const auto& target = *static_cast<zip_source_args_seek_t*>(data);
        return self.cursor.seek(target.offset, target.whence) < 0 ? -1 : 0;
      }
      case ZIP_SOURCE_STAT: {
        auto& facts = *static_cast<zip_stat_t*>(data);
        zip_stat_init(&facts);
        facts.size = self.cursor.size();
        facts.valid = ZIP_STAT_SIZE;
        return sizeof facts;
      }
      case ZIP_SOURCE_ERROR:
        static_cast<int*>(data)[0] = ZIP_ER_READ;
        static_cast<int*>(data)[1] = EIO;
        return 2 * sizeof(int);
      case ZIP_SOURCE_SUPPORTS: return ZIP_SOURCE_SUPPORTS_SEEKABLE;
      default: return 0;
    }
  }

  std::shared_ptr<const ByteSource> source;
  ByteCursor cursor;
  std::mutex mutex;
  std::unique_ptr<zip_t, decltype(&zip_discard)> archive{nullptr, zip_discard};
};

class ZipArchive::Unpacker final : public ByteSource {
 public:
  Unpacker(std::shared_ptr<Handle> handle, const Member& member, std::filesystem::path scratch)
      : handle_(std::move(handle)),
        index_(member.index),
        size_(member.size),
        scratch_folder_(std::move(scratch)),
        unpacked_(Spool::in(scratch_folder_)) {}
  ~Unpacker() override {
    const std::scoped_lock lock(handle_->mutex);
    member_.reset();
  }
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;

  [[nodiscard]] std::uint64_t size() const override { return size_; }

  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override {
    const std::scoped_lock lock(mutex_);
    try {
      while (unpacked_.size() < std::min(offset + count, size_)) unpack_more();
    } catch (...) {
      // Starts afresh next time: the cause may be a full disk, or a mount that comes back.
      const std::scoped_lock zip_lock(handle_->mutex);
      member_.reset();
      unpacked_ = Spool::in(scratch_folder_);
      throw;
    }
    return unpacked_.read_some(offset, out, count);
  }

 private:
  void unpack_more() const {
    std::string piece(std::min<std::uint64_t>(size_ - unpacked_.size(), 1 << 16), '\0');
    std::unique_lock lock(handle_->mutex);
    if (!member_) member_ = handle_->open(index_, 0);
    const auto expect = [&](void* out, std::size_t asked, std::size_t due) {
      const zip_int64_t got = zip_fread(member_.get(), out, asked);
      handle_->cursor.raise_passing_failure();  // libzip first gives what it had before that.
      if (got < 0) handle_->report(zip_file_get_error(member_.get()));
      if (std::cmp_not_equal(got, due)) {
        fail(Fault::damaged_file, "it does not unpack to the size that the ZIP states");
      }
    };
    expect(piece.data(), piece.size(), piece.size());
    if (unpacked_.size() + piece.size() == size_) {
      char surplus = 0;
      expect(&surplus, 1, 0);  // Reading past the end has libzip compare the checksum.
      member_.reset();
    }
    lock.unlock();
    unpacked_.append(piece);
  }

  std::shared_ptr<Handle> handle_;
  std::uint64_t index_;
  std::uint64_t size_;
  std::filesystem::path scratch_folder_;
  mutable std::mutex mutex_;
  mutable OpenMember member_{nullptr, zip_fclose};
  mutable Spool unpacked_;
};

ZipArchive::ZipArchive(std::shared_ptr<const ByteSource> source)
    : handle_(std::make_shared<Handle>(std::move(source))) {
  zip_t* archive = handle_->archive.get();
  const std::uint64_t archive_size = handle_->source->size();
  std::uint64_t packed = 0;
  std::uint64_t unpacked = 0;
  for (zip_int64_t index = 0; index < zip_get_num_entries(archive, 0); ++index) {
    zip_stat_t facts;
    if (zip_stat_index(archive, index, 0, &facts) != 0) handle_->report(zip_get_error(archive));
    std::string name = tidy_name(facts.name);
    if (name.empty() || name.ends_with('/')) continue;
    if (facts.comp_size > archive_size - packed) {
      fail(Fault::damaged_file, "it is taken for a ZIP bomb: its members overlap");
    }
    packed += facts.comp_size;
    std::string refusal = refusal_of(name, facts);
    if (refusal.empty()) unpacked += facts.size;
    members_.push_back({std::move(name), facts.index, facts.size, facts.crc,
                        facts.comp_method != ZIP_CM_STORE, std::move(refusal)});
  }
  if (unpacked > harmless_archive_size && unpacked / most_ratio > archive_size) {
    fail(Fault::damaged_file, "it is taken for a ZIP bomb: {} KB would unpack to {} MB",
         archive_size >> 10, unpacked >> 20);
  }
}

std::shared_ptr<const ByteSource> ZipArchive::open(
    const Member& member, const std::filesystem::path& scratch_folder) const {
  if (!member.refusal.empty()) throw Error(Fault::damaged_file, member.refusal);
  if (member.is_compressed || member.size == 0) {
    return std::make_shared<const Unpacker>(handle_, member, scratch_folder);
  }
  // libzip does not tell where a member starts, but its first byte is the last that it has read.
  const std::scoped_lock lock(handle_->mutex);
  const OpenMember opened = handle_->open(member.index, ZIP_FL_COMPRESSED);
  char first = 0;
  if (zip_fread(opened.get(), &first, 1) != 1) handle_->report(zip_file_get_error(opened.get()));
  return std::make_shared<const SourceRange>(handle_->source, handle_->cursor.seek(0, SEEK_CUR) - 1,
                                             member.size);
}

}  // namespace platen
