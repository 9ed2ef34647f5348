#include "support/nats/stream.hpp"

#include <algorithm>
#include <thread>

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/nats/account.hpp"
#include "support/nats/handles.hpp"

namespace platen::nats {
namespace {

using StreamInfo = Owned<jsStreamInfo, jsStreamInfo_Destroy>;

// Since version 2.11, a replicated stream gives these while it is still storing another message of
// that subject, or with that id. Debian 12's library has no names for them.
constexpr int subject_in_process = 10164;
constexpr int id_in_process = 10158;
constexpr std::chrono::milliseconds between_tries{20};

/// Nothing if the condition in `options` does not hold.
std::optional<std::uint64_t> publish(Connection& connection, const std::string& subject,
                                     std::string_view bytes, jsPubOptions& options) {
  const Lane::SlotLoan loan;
  for (const Moment deadline = uptime() + reply_timeout_ms;;) {
    Owned<jsPubAck, jsPubAck_Destroy> answer;
    jsErrCode code = no_refusal;
    const natsStatus status =
        js_Publish(&answer.pointer, connection.session()->jetstream.pointer, subject.c_str(),
                   bytes.data(), static_cast<int>(bytes.size()), &options, &code);
    if (code == JSStreamWrongLastSequenceErr) return std::nullopt;
    // That is no verdict yet: the other message cannot be read, and may still fail.
    const int number = code;
    if ((number == subject_in_process || number == id_in_process) && uptime() < deadline) {
      std::this_thread::sleep_for(between_tries);
      continue;
    }
    check(status, code);
    return answer->Sequence;
  }
}

/// False if there is no such stream.
bool look_up(const Stream& stream, StreamInfo& info) {
  jsErrCode code = no_refusal;
  const natsStatus status =
      js_GetStreamInfo(&info.pointer, stream.connection().session()->jetstream.pointer,
                       stream.name().c_str(), nullptr, &code);
  if (code == JSStreamNotFoundErr) return false;
  check(status, code);
  return true;
}

/// NATS reserves a stream's size in the account, and only a stream that keeps everything grows.
std::int64_t share_of(std::int64_t size_limit, Stream::Keeps keeps) {
  constexpr std::int64_t ample = 64 << 20;
  return keeps == Stream::Keeps::everything ? size_limit : std::min(size_limit / 8, ample);
}

/// Half of the account's storage, so that the other streams fit beside the largest.
std::int64_t size_limit_from(const AccountLimits& account) {
  const std::int64_t limit = stricter_limit(account.stream_size, account.storage / 2);
  if (limit == 0) {
    fail(Fault::bad_setting,
         "the account in NATS demands a size for each stream: set cluster.max_stream_mb");
  }
  return limit;
}

template <class Get, class Key>
std::optional<Stream::Message> message_by(Get get, const Stream& stream, Key key) {
  OwnedMessage message;
  jsErrCode code = no_refusal;
  const natsStatus status = get(&message.pointer, stream.connection().session()->jetstream.pointer,
                                stream.name().c_str(), key, nullptr, &code);
  if (code == JSNoMessageFoundErr) return std::nullopt;
  check(status, code);
  return Stream::Message{
      natsMsg_GetSequence(message.pointer),
      std::string(natsMsg_GetSubject(message.pointer)).substr(stream.name().size() + 1),
      bytes_of(message.pointer)};
}

/// Then any of its servers answers, however far behind it is.
bool is_leaderless(const jsClusterInfo* group) {
  return group != nullptr && group->ReplicasLen > 0 &&
         (group->Leader == nullptr || *group->Leader == '\0');
}

void purge(const Stream& stream, const char* subject, std::uint64_t before) {
  jsOptions options;
  jsOptions_Init(&options);
  options.Stream.Purge.Subject = subject;
  options.Stream.Purge.Sequence = before;
  jsErrCode code = no_refusal;
  const natsStatus status = js_PurgeStream(stream.connection().session()->jetstream.pointer,
                                           stream.name().c_str(), &options, &code);
  check(status, code);
}

}  // namespace

std::optional<Stream::Facts> Stream::facts() const {
  const Lane::SlotLoan loan;
  StreamInfo info;
  if (!look_up(*this, info)) return std::nullopt;
  if (is_leaderless(info->Cluster))
    fail(Fault::busy, "NATS has no leader: most of its servers must be up, and in touch");
  const char* description = info->Config->Description;
  return Facts{description == nullptr ? "" : description, info->State.FirstSeq,
               info->State.LastSeq};
}

std::optional<Stream::Space> Stream::space() const {
  const Lane::SlotLoan loan;
  StreamInfo info;
  if (!look_up(*this, info)) return std::nullopt;
  Space space{static_cast<std::int64_t>(info->State.Bytes), info->Config->MaxBytes};
  if (space.limit > 0) return space;
  try {
    const AccountLimits account = AccountLimits::of(*connection_, info->Config->Replicas);
    const std::int64_t left = std::max<std::int64_t>(account.storage - account.storage_used, 1);
    space.limit = stricter_limit(account.stream_size, account.storage > 0 ? space.used + left : 0);
  } catch (const Error&) {
    return std::nullopt;  // A user may have the right to use streams, but not to ask this.
  }
  return space.limit > 0 ? std::optional(space) : std::nullopt;
}

void Stream::create(Keeps keeps, std::int64_t replicas, const std::string& description) const {
  const std::string subjects = subject_of(">");
  const char* subject = subjects.c_str();
  jsStreamConfig config;
  jsStreamConfig_Init(&config);
  config.Name = name_.c_str();
  config.Description = description.c_str();
  config.Subjects = &subject;
  config.SubjectsLen = 1;
  config.Storage = js_FileStorage;
  config.Replicas = replicas;
  if (keeps == Keeps::latest_of_topic) config.MaxMsgsPerSubject = 1;
  if (keeps == Keeps::until_done) config.Retention = js_WorkQueuePolicy;
  config.Discard = js_DiscardNew;
  jsErrCode code = no_refusal;
  const auto add = [&](std::int64_t size_limit) {
    code = no_refusal;
    if (size_limit > 0) config.MaxBytes = share_of(size_limit, keeps);
    return js_AddStream(nullptr, connection_->session()->jetstream.pointer, &config, nullptr,
                        &code);
  };
  natsStatus status = add(size_limit_);
  if (code == JSStreamMaxBytesRequiredErr && !facts())
    status = add(size_limit_from(AccountLimits::of(*connection_, replicas)));
  // Two who make it at the same moment may be refused in several ways.
  if (status == NATS_OK || code == JSStreamNameExistErr) return;
  try {
    check(status, code);  // Now, since the next call replaces the library's last error.
  } catch (const Error& error) {
    if (facts()) return;
    if (code == no_refusal || config.MaxBytes <= 0) throw;
    fail(Fault::busy, "{} (for {}, of {} kB: see cluster.max_stream_mb)", error.what(), name_,
         config.MaxBytes >> 10);
  }
}

std::uint64_t Stream::append(const std::string& topic, std::string_view bytes,
                             const std::string& id) const {
  jsPubOptions options;
  jsPubOptions_Init(&options);
  options.MsgId = id.c_str();
  return publish(*connection_, subject_of(topic), bytes, options).value_or(0);
}

std::optional<std::uint64_t> Stream::append_after(const std::string& topic, std::string_view bytes,
                                                  std::uint64_t latest) const {
  jsPubOptions options;
  jsPubOptions_Init(&options);
  options.ExpectLastSubjectSeq = latest;
  options.ExpectNoMessage = latest == 0;
  return publish(*connection_, subject_of(topic), bytes, options);
}

std::optional<Stream::Message> Stream::at(std::uint64_t number) const {
  return message_by(js_GetMsg, *this, number);
}

std::optional<Stream::Message> Stream::latest_of(const std::string& topic) const {
  return message_by(js_GetLastMsg, *this, subject_of(topic).c_str());
}

void Stream::remove_before(std::uint64_t number) const {
  if (number > 1) purge(*this, nullptr, number);  // Without a number, all would go.
}

void Stream::remove_topic(const std::string& topic) const {
  purge(*this, subject_of(topic).c_str(), 0);
}

void Stream::destroy() const {
  jsErrCode code = no_refusal;
  const natsStatus status =
      js_DeleteStream(connection_->session()->jetstream.pointer, name_.c_str(), nullptr, &code);
  if (code != JSStreamNotFoundErr) check(status, code);
}

}  // namespace platen::nats
