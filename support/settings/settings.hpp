#pragma once

#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

namespace platen {

/// Every setting, with its default. conf/platen.toml explains them.
struct Settings {
  struct Server {
    std::string listen = "127.0.0.1:8182";
    std::string public_url;
    std::string prefix;
    std::vector<std::string> trusted_proxies;
    std::string tls_certificate;
    std::string tls_key;
    std::int64_t max_age_seconds = 3600;
    std::int64_t max_connections = 2048;
    std::int64_t max_header_bytes = 16384;
    std::int64_t request_timeout_seconds = 15;
    std::int64_t send_timeout_seconds = 30;
    std::int64_t idle_timeout_seconds = 75;
    std::int64_t shutdown_timeout_seconds = 5;
    std::int64_t work_timeout_seconds = 30;
    std::int64_t waiting_replies_mb = 4096;
  } server;

  struct Access {
    std::string password_file;
    std::string user_header;
    std::string institution = "this library";
    std::string terms = "This book is shown for private study and research only.";
    std::int64_t open_thumbnails = 0;
    std::int64_t session_seconds = 43'200;
    std::int64_t token_seconds = 3600;
    std::int64_t attempts = 10;
    std::int64_t attempts_seconds = 900;
    bool authentication_1 = true;
  } access;

  struct OldUrls {
    std::vector<std::string> image2;
    std::vector<std::string> image3;
    std::string slash;
    std::string remove_prefix;
    std::string add_prefix;
    std::string add_suffix;
    std::string table;
  } old_urls;

  struct Library {
    bool follow_outside_links = false;
  } library;

  struct State {
    std::string folder;
    std::int64_t catalogue_copies = 3;
    std::int64_t catalogue_copy_minutes = 60;
  } state;

  struct Index {
    std::int64_t workers = 0;
    std::int64_t rescan_seconds = 3;
    std::int64_t settle_seconds = 2;
    std::int64_t empty_library_hours = 72;
    std::int64_t attempts = 3;
    std::int64_t task_timeout_seconds = 600;
    std::int64_t task_memory_mb = 6144;
  } index;

  struct Packs {
    bool tiles = true;
    std::int64_t max_tiles_mb = 0;
    std::int64_t keep_withdrawn_days = 30;
    std::string bucket;
  } packs;

  struct S3 {
    std::int64_t cache_mb = 4096;
    std::int64_t fresh_seconds = 5;
    std::int64_t timeout_seconds = 10;
    std::string instance_metadata_url;
  } s3;

  struct Cluster {
    std::vector<std::string> nats;
    std::string name = "platen";
    std::string credentials_file;
    std::string ca_file;
    std::int64_t replicas = 1;
    std::int64_t lease_seconds = 10;
    std::int64_t snapshot_changes = 100'000;
    std::int64_t max_stream_mb = 0;

    [[nodiscard]] bool is_on() const { return !nats.empty(); }
  } cluster;

  struct Text {
    std::vector<std::string> sources{"supplied", "tesseract"};
    std::string language = "eng";
  } text;

  struct Illustrations {
    bool detect = true;
    std::string weights;
    std::int64_t timeout_seconds = 120;
    std::string gemini_url = "https://generativelanguage.googleapis.com/v1beta";
    std::string gemini_model = "gemini-flash-latest";
    std::string mistral_url = "https://api.mistral.ai/v1";
    std::string mistral_model = "mistral-large-latest";
    std::string grounding_dino_url = "https://api.replicate.com/v1";
    std::string grounding_dino_version =
        "efd10a8ddc57ea28773327e881ce95e20cc1d734c589f7dd01d2036921ed78aa";
  } illustrations;

  struct Articles {
    bool segment = true;
  } articles;

  struct Fetch {
    std::int64_t connections_per_host = 2;
    std::int64_t timeout_seconds = 180;
    std::int64_t tries = 5;
    std::int64_t max_mb = 256;
    std::string contact;
  } fetch;

  struct Image {
    std::int64_t tile_size = 512;
    std::int64_t jpeg_quality = 85;
    std::int64_t max_area = 128'000'000;
    std::int64_t max_width = 0;
    std::int64_t max_height = 0;
    std::string oversize_box = "refuse";
  } image;

  struct Cache {
    std::int64_t replies_mb = 128;
    std::int64_t blocks_mb = 128;
    std::int64_t unpacked_mb = 4096;
    std::int64_t open_masters = 256;
    std::int64_t open_pages = 2048;
  } cache;

  struct Work {
    std::int64_t threads = 0;
    std::int64_t memory_mb = 0;
    std::int64_t queue_limit = 512;
  } work;

  struct Log {
    std::string level = "info";
    std::string format = "text";
    bool requests = false;
  } log;

  /// For each "section.key" that was given: its file and line, or its variable.
  std::vector<std::pair<std::string, std::string>> origins;
};

/// Pairs of name and value.
using Environment = std::vector<std::pair<std::string, std::string>>;

Environment process_environment();

/// Applies the defaults, then the TOML file, then the PLATEN_SECTION_KEY variables. A wrong or
/// unknown setting throws Fault::bad_setting, with its name and its line or variable.
Settings load_settings(const std::optional<std::filesystem::path>& file,
                       const Environment& environment);

/// Runs `work`. If `work` throws a Fault::bad_setting that names a setting, the message gains the
/// file and line, or the variable, in which the setting was given.
void blaming_settings(const Settings& settings, const std::function<void()>& work);

}  // namespace platen
