#include "support/nats/stream.hpp"

#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/nats/handles.hpp"

namespace platen::nats {
namespace {

using StreamInfo = Owned<jsStreamInfo, jsStreamInfo_Destroy>;

/// Nothing if the condition in `options` does not hold.
std::optional<std::uint64_t> publish(Connection& connection, const std::string& subject,
                                     std::string_view bytes, jsPubOptions& options) {
  const Lane::SlotLoan loan;
  Owned<jsPubAck, jsPubAck_Destroy> answer;
  jsErrCode code = no_refusal;
  const natsStatus status =
      js_Publish(&answer.pointer, connection.session()->jetstream.pointer, subject.c_str(),
                 bytes.data(), static_cast<int>(bytes.size()), &options, &code);
  if (code == JSStreamWrongLastSequenceErr) return std::nullopt;
  check(status, code);
  return answer->Sequence;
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
  jsErrCode code = no_refusal;
  const natsStatus status = js_GetStreamInfo(
      &info.pointer, connection_->session()->jetstream.pointer, name_.c_str(), nullptr, &code);
  if (code == JSStreamNotFoundErr) return std::nullopt;
  check(status, code);
  if (is_leaderless(info->Cluster))
    fail(Fault::busy, "NATS has no leader: most of its servers must be up, and in touch");
  const char* description = info->Config->Description;
  return Facts{description == nullptr ? "" : description, info->State.FirstSeq,
               info->State.LastSeq};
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
  jsErrCode code = no_refusal;
  const natsStatus status =
      js_AddStream(nullptr, connection_->session()->jetstream.pointer, &config, nullptr, &code);
  // Two who make it at the same moment may be refused in several ways.
  if (status != NATS_OK && code != JSStreamNameExistErr && !facts()) check(status, code);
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

}  // namespace platen::nats
