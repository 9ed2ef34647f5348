#include "support/settings/keys.hpp"

namespace platen {

std::vector<SettingKey> setting_keys(Settings& settings) {
  using Number = SettingKey::Number;
  using Text = SettingKey::Text;
  constexpr std::int64_t day = 86'400;
  constexpr std::int64_t most_mb = 1 << 24;
  auto& [server, library, state, index, packs, text, illustrations, articles, fetch, image, cache,
         work, log] = settings;
  return {
      {"server", "listen", Text{&server.listen}},
      {"server", "public_url", Text{&server.public_url}},
      {"server", "prefix", Text{&server.prefix}},
      {"server", "trusted_proxies", &server.trusted_proxies},
      {"server", "max_age_seconds", Number{&server.max_age_seconds, 0, 366 * day}},
      {"server", "max_connections", Number{&server.max_connections, 1, 1'000'000}},
      {"server", "max_header_bytes", Number{&server.max_header_bytes, 1024, 1 << 20}},
      {"server", "request_timeout_seconds", Number{&server.request_timeout_seconds, 1, day}},
      {"server", "send_timeout_seconds", Number{&server.send_timeout_seconds, 1, day}},
      {"server", "idle_timeout_seconds", Number{&server.idle_timeout_seconds, 1, day}},
      {"server", "shutdown_timeout_seconds", Number{&server.shutdown_timeout_seconds, 0, day}},
      {"library", "follow_outside_links", &library.follow_outside_links},
      {"state", "folder", Text{&state.folder}},
      {"index", "workers", Number{&index.workers, 0, 1024}},
      {"index", "rescan_seconds", Number{&index.rescan_seconds, 1, 366 * day}},
      {"index", "settle_seconds", Number{&index.settle_seconds, 0, 3600}},
      {"index", "empty_library_hours", Number{&index.empty_library_hours, 0, 1'000'000}},
      {"index", "attempts", Number{&index.attempts, 1, 100}},
      {"index", "task_timeout_seconds", Number{&index.task_timeout_seconds, 1, day}},
      {"index", "task_memory_mb", Number{&index.task_memory_mb, 32, most_mb}},
      {"packs", "tiles", &packs.tiles},
      {"packs", "max_tiles_mb", Number{&packs.max_tiles_mb, 0, most_mb << 16}},
      {"packs", "keep_withdrawn_days", Number{&packs.keep_withdrawn_days, 0, 100'000}},
      {"text", "sources", &text.sources},
      {"text", "language", Text{&text.language}},
      {"illustrations", "detect", &illustrations.detect},
      {"illustrations", "weights", Text{&illustrations.weights}},
      {"illustrations", "gemini_url", Text{&illustrations.gemini_url}},
      {"illustrations", "gemini_model", Text{&illustrations.gemini_model}},
      {"illustrations", "mistral_url", Text{&illustrations.mistral_url}},
      {"illustrations", "mistral_model", Text{&illustrations.mistral_model}},
      {"illustrations", "grounding_dino_url", Text{&illustrations.grounding_dino_url}},
      {"illustrations", "grounding_dino_version", Text{&illustrations.grounding_dino_version}},
      {"articles", "segment", &articles.segment},
      {"fetch", "connections_per_host", Number{&fetch.connections_per_host, 1, 64}},
      {"fetch", "timeout_seconds", Number{&fetch.timeout_seconds, 1, day}},
      {"fetch", "tries", Number{&fetch.tries, 1, 20}},
      {"fetch", "max_mb", Number{&fetch.max_mb, 1, most_mb}},
      {"fetch", "contact", Text{&fetch.contact}},
      {"image", "tile_size", Number{&image.tile_size, 64, 2048}},
      {"image", "jpeg_quality", Number{&image.jpeg_quality, 1, 100}},
      {"image", "max_area", Number{&image.max_area, 4096, 10'000'000'000}},
      {"image", "max_width", Number{&image.max_width, 0, 1'000'000}},
      {"image", "max_height", Number{&image.max_height, 0, 1'000'000}},
      {"image", "oversize_box", Text{&image.oversize_box, {"refuse", "fit"}}},
      {"cache", "replies_mb", Number{&cache.replies_mb, 0, most_mb}},
      {"cache", "blocks_mb", Number{&cache.blocks_mb, 0, most_mb}},
      {"cache", "unpacked_mb", Number{&cache.unpacked_mb, 1, most_mb}},
      {"cache", "open_masters", Number{&cache.open_masters, 1, 100'000}},
      {"cache", "open_pages", Number{&cache.open_pages, 1, 1'000'000}},
      {"work", "threads", Number{&work.threads, 0, 1024}},
      {"work", "memory_mb", Number{&work.memory_mb, 0, most_mb}},
      {"work", "queue_limit", Number{&work.queue_limit, 1, 1'000'000}},
      {"log", "level", Text{&log.level, {"debug", "info", "warning", "error"}}},
  };
}

}  // namespace platen
