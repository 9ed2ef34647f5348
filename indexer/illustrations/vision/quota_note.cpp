#include "indexer/illustrations/vision/quota_note.hpp"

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

QuotaNote::QuotaNote(const store::StateFolder& state, const Endpoint& endpoint)
    : path_(
          state.root() / "quotas" /
          sha256_hex(endpoint.url + '\n' + endpoint.model + '\n' + endpoint.key()).substr(0, 16)) {}

Moment QuotaNote::written_at(const char* extension) const try {
  return FileStamp::of(path_ + extension).value_or(FileStamp{}).modified_ns / 1'000'000;
} catch (const Error&) {
  return 0;
}

void QuotaNote::write(const char* extension, const std::string& text) const try {
  write_atomically(path_ + extension, text);
} catch (const Error& error) {
  log::debug(error.what());
}

std::string QuotaNote::reason_to_stop() const try {
  const Moment time = written_at(used_up);
  if (std::abs(now() - time) >= lifetime) return "";
  return fmt::format("{} (this page was not sent; retry its job after {})",
                     read_file(path_ + used_up), iso_time(time + lifetime + one_second));
} catch (const Error&) {
  return "";
}

bool QuotaNote::has_answered_since(Moment moment) const {
  return written_at(answered) > moment;
}

void QuotaNote::note_used_up(const std::string& cause) const {
  write(used_up, cause);
}

void QuotaNote::note_answer() const {
  write(answered, "");
}

}  // namespace platen::indexer
