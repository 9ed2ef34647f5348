#include "store/cluster/link.hpp"

#include <algorithm>

#include "store/encoding/encoding.hpp"
#include "store/packs/files.hpp"
#include "store/state_folder.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/log.hpp"
#include "support/text/strings.hpp"

namespace platen::store::cluster {
namespace {

// A message holds a change, or the SHA-256 of one that is too large and lies in the bucket.
constexpr const char* whole_topic = "whole";
constexpr const char* stored_topic = "stored";

constexpr std::string_view identity_prefix = "platen-";

/// How long a stream without a size limit is taken to have none.
constexpr Moment between_looks_for_a_limit = 60 * one_second;

/// What is left free below a limit, for changes that other nodes send at the same moment. NATS
/// cannot be left to refuse. Version 2.9 drops a stream's oldest message for one that almost fits,
/// and leaves a gap in the numbers for one that is past the account's limit.
std::int64_t reserve_of(const nats::Stream::Space& space) {
  return std::min<std::int64_t>(space.limit / 8, 64 << 20);
}

void require_room_in(const std::optional<nats::Stream::Space>& space, const std::string& stream) {
  if (!space || space->used + reserve_of(*space) < space->limit) return;
  fail(Fault::busy,
       "the stream {} is full, with {} of {} kB, until the scanning server stores a snapshot or "
       "the limit is raised in NATS",
       stream, space->used >> 10, space->limit >> 10);
}

/// The first byte is the format. A change of format 1 has none, and starts with a byte above 127.
std::string message_of(const Change& change) {
  return static_cast<char>(catalogue_format) + encode(change);
}

/// Throws Fault::system if the change is of a newer format, or holds anything unknown.
Change change_from(std::string_view message) {
  const bool names_format = !message.empty() && static_cast<std::uint8_t>(message[0]) < 128;
  const int format = names_format ? static_cast<std::uint8_t>(message[0]) : 1;
  if (format > catalogue_format) fail(Fault::system, "its format is newer");
  auto change = decode<Change>(message.substr(names_format ? 1 : 0), UnknownFields::refuse);
  change.format = format;
  return change;
}

std::string queue_name(const Settings::Cluster& settings, int format) {
  return settings.name + (format == 1 ? "_tasks" : fmt::format("_tasks_{}", format));
}

Settings::Cluster checked(Settings::Cluster settings) {
  const bool is_plain = std::ranges::all_of(
      settings.name, [](char c) { return is_alphanumeric(c) || c == '-' || c == '_'; });
  if (!is_plain || settings.name.empty())
    fail(Fault::bad_setting, "cluster.name may hold only letters, digits, - and _");
  if (!settings.is_on())
    fail(Fault::bad_setting, "cluster.nats must name a NATS server, such as nats://10.0.0.5:4222");
  return settings;
}

}  // namespace

ClusterIdentity ClusterIdentity::of(const nats::Stream::Facts& stream) {
  const std::vector<std::string_view> words = split(stream.description, ' ');
  const bool is_ours = words.size() >= 4 && words[0].starts_with(identity_prefix);
  const auto format =
      is_ours ? parse_integer(words[0].substr(identity_prefix.size())) : std::nullopt;
  if (!format || *format > catalogue_format)
    fail(Fault::system, "the stream of changes is a newer Platen's, or another program's");
  return {std::string(words[1]), words[2] == "empty",
          stream.description.substr(words[3].data() - stream.description.data()),
          static_cast<int>(*format)};
}

std::string ClusterIdentity::text() const {
  return fmt::format("{}{} {} {} {}", identity_prefix, format, id,
                     began_empty ? "empty" : "snapshot", bucket);
}

std::filesystem::path ClusterIdentity::folder() const {
  return StateFolder("", bucket).cluster_files() / id;
}

Link::Link(const Settings::Cluster& settings)
    : settings_(checked(settings)),
      connection_(settings),
      changes_(connection_, settings.name + "_changes", settings.max_stream_mb << 20),
      notes_(connection_, settings.name + "_notes", settings.max_stream_mb << 20),
      tasks_(connection_, queue_name(settings, catalogue_format), settings.max_stream_mb << 20) {}

void Link::prepare_tasks() {
  // First, since the account may have no room for one more stream.
  for (int format = 1; format < catalogue_format; ++format) {
    const nats::Stream older(connection_, queue_name(settings_, format), 0);
    if (older.facts()) older.destroy();
  }
  tasks_.prepare(settings_.replicas, lease_time());
}

std::optional<nats::Stream::Space> Link::space_for_changes() {
  if (uptime() < unlimited_until_) return std::nullopt;
  const auto space = changes_.space();
  if (!space) unlimited_until_ = uptime() + between_looks_for_a_limit;
  return space;
}

void Link::require_room() {
  require_room_in(space_for_changes(), changes_.name());
}

bool Link::is_fuller_than(double share) try {
  const auto space = space_for_changes();
  return space && static_cast<double>(space->used) > share * static_cast<double>(space->limit);
} catch (const Error&) {
  return false;
}

std::uint64_t Link::publish(const Change& change, std::string id) {
  if (id.empty()) id = random_hex(32);
  std::string bytes = message_of(change);
  const auto space = space_for_changes();
  require_room_in(space, changes_.name());
  // Many changes must fit into the reserve.
  const bool is_large = bytes.size() > connection_.largest_message() ||
                        (space && std::ssize(bytes) > reserve_of(*space) / 16);
  if (is_large) {
    const auto stream = changes_.facts();
    if (!stream) fail(Fault::busy, "NATS has lost the stream of changes");
    const std::string sha256 = sha256_hex(bytes);
    files::write(ClusterIdentity::of(*stream).folder() / "changes" / sha256, bytes);
    bytes = sha256;
  }
  const auto append = [&] {
    return changes_.append(is_large ? stored_topic : whole_topic, bytes, id);
  };
  std::uint64_t number = 0;
  try {
    number = append();
  } catch (const Error&) {
    number = append();  // Perhaps only the answer was lost, or another server is up.
  }
  try {
    connection_.signal(news_subject());
  } catch (const Error& error) {
    log::debug(fmt::format("the other nodes will find the change unprompted: {}", error.what()));
  }
  return number;
}

Change Link::change_in(const nats::Stream::Message& message,
                       const ClusterIdentity& identity) const {
  std::optional<std::string> stored;
  if (message.topic == stored_topic) {
    const std::filesystem::path file = identity.folder() / "changes" / message.bytes;
    stored = files::read(file);
    if (!stored || sha256_hex(*stored) != message.bytes)
      fail(Fault::system, "{} is missing or damaged", printable(file.string()));
  }
  try {
    return change_from(stored ? *stored : message.bytes);
  } catch (const Error&) {
    fail(Fault::system, "change {} of {} cannot be read: upgrade this node", message.number,
         changes_.name());
  }
}

}  // namespace platen::store::cluster
