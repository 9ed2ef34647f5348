#include "support/nats/work_queue.hpp"

#include <fmt/core.h>

#include "support/error.hpp"
#include "support/nats/handles.hpp"

namespace platen::nats {
namespace {

constexpr const char* consumer_name = "workers";
constexpr std::int64_t most_takers = 65'536;

}  // namespace

void WorkQueue::prepare(std::int64_t replicas, Moment patience) const {
  stream_.create(Stream::Keeps::until_done, replicas);
  jsConsumerConfig config;
  jsConsumerConfig_Init(&config);
  config.Durable = consumer_name;
  config.AckPolicy = js_AckExplicit;
  config.AckWait = patience * nanoseconds_a_millisecond;
  config.MaxAckPending = config.MaxWaiting = most_takers;
  jsErrCode code = no_refusal;
  const auto add = [&] {
    code = no_refusal;
    return js_AddConsumer(nullptr, stream_.connection().session()->jetstream.pointer,
                          stream_.name().c_str(), &config, nullptr, &code);
  };
  natsStatus status = add();
  if (code == JSConsumerMaxPendingAckExcessErr) {
    config.MaxAckPending = 0;  // NATS then takes what it and the account allow, up to 1000.
    status = add();
  }
  check(status, code);
}

WorkQueue::Load WorkQueue::load() const {
  Owned<jsConsumerInfo, jsConsumerInfo_Destroy> info;
  jsErrCode code = no_refusal;
  const natsStatus status =
      js_GetConsumerInfo(&info.pointer, stream_.connection().session()->jetstream.pointer,
                         stream_.name().c_str(), consumer_name, nullptr, &code);
  check(status, code);
  return {info->NumPending, static_cast<std::uint64_t>(info->NumAckPending),
          static_cast<std::uint64_t>(info->NumWaiting)};
}

void WorkQueue::answer(const Delivery& delivery, const std::string& word) const {
  OwnedMessage confirmation;
  check(natsConnection_RequestString(&confirmation.pointer,
                                     stream_.connection().session()->connection.pointer,
                                     delivery.receipt.c_str(), word.c_str(), reply_timeout_ms));
}

std::optional<WorkQueue::Delivery> WorkQueue::Taker::take(Moment longest_wait) {
  const Stream& stream = queue_->stream_;
  const auto session = stream.connection().session();
  jsErrCode code = no_refusal;
  if (!subscription_ || subscription_->session != session) {
    auto fresh = std::make_shared<Subscription>();
    fresh->session = session;
    jsSubOptions binding;
    jsSubOptions_Init(&binding);
    binding.Stream = stream.name().c_str();
    binding.Consumer = consumer_name;
    const natsStatus status = js_PullSubscribe(&fresh->handle.pointer, session->jetstream.pointer,
                                               nullptr, consumer_name, nullptr, &binding, &code);
    if (status == NATS_NOT_FOUND) fail(Fault::busy, "no server has made the work queue yet");
    check(status, code);
    subscription_ = std::move(fresh);
  }

  natsMsgList list{};
  const std::unique_ptr<natsMsgList, decltype(&natsMsgList_Destroy)> owned(&list,
                                                                           natsMsgList_Destroy);
  const natsStatus status =
      natsSubscription_Fetch(&list, subscription_->handle.pointer, 1, longest_wait, &code);
  if (status == NATS_TIMEOUT) return std::nullopt;
  if (status != NATS_OK) subscription_.reset();
  check(status, code);
  natsMsg* const message = list.Msgs[0];
  Owned<jsMsgMetaData, jsMsgMetaData_Destroy> facts;
  check(natsMsg_GetMetaData(&facts.pointer, message));
  return Delivery{bytes_of(message), fmt::format("{}-{}", facts->Sequence.Stream, facts->Timestamp),
                  natsMsg_GetReply(message), facts->NumDelivered};
}

}  // namespace platen::nats
