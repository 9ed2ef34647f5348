#include "indexer/vision/quota_file.hpp"

#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/io/atomic_file.hpp"
#include "support/log.hpp"

namespace platen::indexer {
namespace {

constexpr Moment lifetime = 60 * one_second;
constexpr const char* used_up = ".used-up";
constexpr const char* answered = ".answered";

}  // namespace

QuotaFile::QuotaFile(const store::StateFolder& state, const Endpoint& endpoint)
    : path_(
          state.root() / "quotas" /
          sha256_hex(endpoint.url + '\n' + endpoint.model + '\n' + endpoint.key()).substr(0, 16)) {}

Moment QuotaFile::written_at(const char* extension) const try {
  return FileStamp::of(path_ + extension).value_or(FileStamp{}).modified_ns / 1'000'000;
} catch (const Error&) {
  return 0;
}

void QuotaFile::write(const char* extension, const std::string& text) const try {
  write_atomically(path_ + extension, text);
} catch (const Error& error) {
  log::debug(error.what());
}

std::string QuotaFile::reason_to_stop() const try {
  const Moment time = written_at(used_up);
  if (std::abs(now() - time) >= lifetime) return "";
  return fmt::format("{} (this page was not sent; retry its job after {})",
                     read_file(path_ + used_up), iso_time(time + lifetime + one_second));
} catch (const Error&) {
  return "";
}

bool QuotaFile::has_answered_since(Moment moment) const {
  return written_at(answered) > moment;
}

void QuotaFile::note_used_up(const std::string& cause) const {
  write(used_up, cause);
}

void QuotaFile::note_answer() const {
  write(answered, "");
}

}  // namespace platen::indexer
