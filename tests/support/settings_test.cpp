#include "support/settings/settings.hpp"

#include <fstream>

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <unistd.h>

#include "support/io/file.hpp"
#include "support/settings/keys.hpp"
#include "support/text/strings.hpp"

namespace platen {
namespace {

using Catch::Contains;

Settings load(const std::string& bytes, const Environment& environment = {}) {
  const auto file =
      std::filesystem::temp_directory_path() / fmt::format("platen-{}.toml", getpid());
  std::ofstream(file, std::ios::binary) << bytes;
  const std::shared_ptr<void> remover(nullptr, [&](void*) { std::filesystem::remove(file); });
  return load_settings(file, environment);
}

/// For text in Latin-1.
std::string as_utf16(std::string_view text, bool big_endian) {
  std::string bytes;
  for (const char c : text) bytes += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return bytes;
}

std::string value_of(const SettingKey& key) {
  if (const auto* number = std::get_if<SettingKey::Number>(&key.target))
    return std::to_string(*number->value);
  if (const auto* text = std::get_if<SettingKey::Text>(&key.target))
    return '"' + *text->value + '"';
  if (const auto* flag = std::get_if<bool*>(&key.target)) return **flag ? "true" : "false";
  const std::vector<std::string>& list = *std::get<SettingKey::List>(key.target);
  return list.empty() ? "[]" : fmt::format("[\"{}\"]", fmt::join(list, "\", \""));
}

}  // namespace

TEST_CASE("the example file loads, and shows every setting with its default") {
  CHECK_NOTHROW(load_settings(PLATEN_TESTS_FOLDER "/../conf/platen.toml", {}));
  const std::string example = read_file(PLATEN_TESTS_FOLDER "/../conf/platen.toml");
  Settings defaults;
  for (const SettingKey& key : setting_keys(defaults)) {
    CHECK_THAT(example, Contains(fmt::format("\n{} = {}\n", key.name, value_of(key))));
  }
}

TEST_CASE("a file saved another way gives the same settings") {
  const std::string utf8 = "[state]\r\nfolder = '\xc3\xa9'\r\n[Image]\r\nJPEG_Quality = '70'\r\n";
  const std::string latin = "[state]\nfolder = '\xe9'\n[image]\njpeg_quality = 70";
  for (const std::string& bytes : {utf8, "\xef\xbb\xbf" + utf8, "\xff\xfe" + as_utf16(latin, false),
                                   "\xfe\xff" + as_utf16(latin, true), as_utf16(latin, false)}) {
    const Settings settings = load(bytes);
    CHECK(settings.state.folder == "\xc3\xa9");
    CHECK(settings.image.jpeg_quality == 70);
  }
}

TEST_CASE("lists and flags, from the file and from variables") {
  const std::vector<std::string> proxies{"::1", "10.0.0.0/8"};
  CHECK(load("server.trusted_proxies = ['::1', '10.0.0.0/8']").server.trusted_proxies == proxies);
  const Settings settings =
      load("library.follow_outside_links = true",
           {{"PLATEN_SERVER_TRUSTED_PROXIES", "::1, 10.0.0.0/8"}, {"PLATEN_ADMIN_TOKEN", "x"}});
  CHECK(settings.server.trusted_proxies == proxies);
  CHECK(settings.library.follow_outside_links);
}

TEST_CASE("a wrong setting is named with its line or variable") {
  CHECK_THROWS_WITH(load("[image]\n\ntile_sise = 5"),
                    Contains("line 3") && Contains("image.tile_sise"));
  CHECK_THROWS_WITH(load("[image]\ntile_size = 512.5"),
                    Contains("line 2") && Contains("whole number"));
  CHECK_THROWS_WITH(load("[log]\nlevel = 'loud'"), Contains("debug, info"));
  CHECK_THROWS_WITH(load("tile_size = 512"), Contains("[section]"));
  CHECK_THROWS_WITH(load("\n[image"), Contains("line 2"));
  CHECK_THROWS_WITH(load("[state]\nfolder = '\xe9'"), Contains("utf-8", Catch::CaseSensitive::No));
  CHECK_THROWS_WITH(load("", {{"PLATEN_CACHE_REPLY_MB", "1"}}), Contains("PLATEN_CACHE_REPLY_MB"));
  CHECK_THROWS_WITH(load("", {{"PLATEN_LIBRARY_FOLLOW_OUTSIDE_LINKS", "maybe"}}),
                    Contains("true or false"));
}

}  // namespace platen
