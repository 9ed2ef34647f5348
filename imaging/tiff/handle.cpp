#include "imaging/tiff/handle.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include "imaging/jpeg/errors.hpp"
#include "support/error.hpp"

namespace platen::imaging::tiff {
namespace {

constexpr tmsize_t largest_allocation = 1 << 30;

ByteCursor& cursor_of(thandle_t user) {
  return *static_cast<ByteCursor*>(user);
}

std::string format_message(const char* format, va_list arguments) {
  std::array<char, 512> text{};
  return std::vsnprintf(text.data(), text.size(), format, arguments) < 0 ? format : text.data();
}

int on_error(TIFF* /*tiff*/, void* user, const char* /*module*/, const char* format,
             va_list arguments) {
  auto& first = *static_cast<std::string*>(user);
  if (first.empty()) first = format_message(format, arguments);
  return 1;
}

int on_warning(TIFF* /*tiff*/, void* user, const char* module, const char* format,
               va_list arguments) {
  // These decoders only warn when they lose pixels.
  const std::string_view source = module == nullptr ? "" : module;
  if (source != "JPEGLib" && !source.starts_with("Fax")) return 1;
  std::string message = format_message(format, arguments);
  if (!jpeg::is_harmless_warning(message)) *static_cast<std::string*>(user) = std::move(message);
  return 1;
}

}  // namespace

Handle::Handle(const ByteSource& source, std::uint64_t directory) : cursor_(source) {
  const std::unique_ptr<TIFFOpenOptions, decltype(&TIFFOpenOptionsFree)> options(
      TIFFOpenOptionsAlloc(), TIFFOpenOptionsFree);
  if (!options) throw std::bad_alloc();
  TIFFOpenOptionsSetMaxSingleMemAlloc(options.get(), largest_allocation);
  TIFFOpenOptionsSetErrorHandlerExtR(options.get(), on_error, &error_);
  TIFFOpenOptionsSetWarningHandlerExtR(options.get(), on_warning, &lost_pixels_);
  // m: never map. O: read tile offsets on demand. h: read no directory yet.
  tiff_.reset(TIFFClientOpenExt(
      "the file", directory == 0 ? "rmO" : "rmOh", &cursor_,
      [](thandle_t user, void* out, tmsize_t count) -> tmsize_t {
        // libtiff would add -1 to a pointer, and write there. `check` still reports the failure.
        return std::max<tmsize_t>(cursor_of(user).read(out, count), 0);
      },
      [](thandle_t, void*, tmsize_t) -> tmsize_t { return -1; },
      [](thandle_t user, toff_t offset, int whence) -> toff_t {
        return cursor_of(user).seek(static_cast<std::int64_t>(offset), whence);
      },
      [](thandle_t) { return 0; }, [](thandle_t user) -> toff_t { return cursor_of(user).size(); },
      nullptr, nullptr, options.get()));
  check(tiff_ && (directory == 0 || TIFFSetSubDirectory(get(), directory) != 0));
  if (TIFFIsTiled(get()) != 0 && cursor_.has_read_past_end()) {
    fail(Fault::damaged_file, "the file is truncated: it ends inside the tags of a level");
  }
  error_.clear();  // A directory with an odd tag is still usable.
}

std::string Handle::bytes(std::uint32_t tag) const {
  std::uint32_t length = 0;
  const char* data = nullptr;
  if (TIFFGetField(get(), tag, &length, &data) == 0 || data == nullptr) return {};
  return {data, length};
}

void Handle::check(bool succeeded) const {
  cursor_.raise_passing_failure();
  if (!cursor_.failure().empty()) throw Error(Fault::damaged_file, cursor_.failure());
  if (succeeded && lost_pixels_.empty()) return;
  fail(Fault::damaged_file, "the TIFF is damaged or truncated ({})",
       error_.empty() ? lost_pixels_ : error_);
}

}  // namespace platen::imaging::tiff
