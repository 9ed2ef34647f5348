#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "indexer/description/field_values.hpp"
#include "indexer/description/page_list.hpp"
#include "indexer/description/yaml_values.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// The title of the section that a page with this tag starts, or empty.
std::string_view section_tagged(std::string_view tag) {
  static constexpr auto titles = std::to_array<std::pair<std::string_view, std::string_view>>(
      {{"Chapter", "chapterstart firstcontentchapterstart"},
       {"Title page", "title titleparts"},
       {"Contents", "tableofcontents"},
       {"Preface", "preface"},
       {"Index", "index"},
       {"References", "references"},
       {"Part", "multiworkboundary"}});
  for (const auto& [title, tags] : titles) {
    if (is_among(bare_name(tag), tags)) return title;
  }
  return "";
}

class HathiReading {
 public:
  void take(std::span<const std::string> keys, std::string_view value, std::int64_t line) {
    const std::string key = keys.empty() ? "" : bare_name(keys.front());
    if (key == "pagedata" && keys.size() == 3) {
      take_page(keys[1], bare_name(keys[2]), value, line);
    } else if (key == "readingorder") {
      meta_.is_right_to_left = is_from_right(keys.front(), value, line).value_or(false);
    } else if (key == "scanningorder") {
      is_scanned_from_right_ = is_from_right(keys.front(), value, line);
    } else if (key == "contoneresolutiondpi" || key == "bitonalresolutiondpi") {
      const auto dpi = std::clamp<std::int64_t>(parse_integer(value).value_or(0), 0, 100'000);
      if (meta_.dpi == 0 || key.starts_with("contone")) meta_.dpi = static_cast<int>(dpi);
    }
  }

  HathiMeta finish() {
    // The first file is the back cover if the two orders differ.
    meta_.is_scanned_backwards =
        is_scanned_from_right_.value_or(meta_.is_right_to_left) != meta_.is_right_to_left;
    auto& starts = meta_.sections;
    if (meta_.is_scanned_backwards) std::ranges::reverse(starts);
    int chapters = 0;
    int parts = 0;
    for (auto& [file, title] : starts) {
      if (title == "Chapter") title = fmt::format("Chapter {}", ++chapters);
      if (title == "Part") title = fmt::format("Part {}", ++parts);
    }
    return std::move(meta_);
  }

 private:
  std::optional<bool> is_from_right(std::string_view key, std::string_view value,
                                    std::int64_t line) {
    const std::string word = bare_name(value);
    if (word == "righttoleft" || word == "lefttoright") return word == "righttoleft";
    meta_.pages.complaints.push_back(
        fmt::format("line {}: {} must be left-to-right or right-to-left", line, printable(key)));
    return std::nullopt;
  }

  void take_page(const std::string& file, const std::string& key, std::string_view value,
                 std::int64_t line) {
    auto& rows = meta_.pages.rows;
    if (rows.empty() || rows.back().file != file) {
      rows.push_back({.number = line, .file = file});
      section_above_ = std::exchange(section_, "");
    }
    if (key == "orderlabel") rows.back().label = value;
    if (key != "label") return;
    for (const std::string_view tag : split(value, ',')) {
      if (rows.back().type.empty()) rows.back().type = page_type_named(tag);
      const std::string_view title = section_tagged(tag);
      if (title.empty() || !section_.empty()) continue;
      section_ = title;
      // Each page of an index has its tag, but only a chapter's first page.
      if (title != section_above_ || title == "Chapter") meta_.sections.emplace_back(file, title);
    }
  }

  HathiMeta meta_;
  std::optional<bool> is_scanned_from_right_;
  std::string_view section_;        ///< That of the last page's tag.
  std::string_view section_above_;  ///< That of the page before it.
};

}  // namespace

HathiMeta read_hathi_meta(std::string bytes) {
  HathiReading reading;
  each_yaml_value(std::move(bytes),
                  [&](auto keys, auto value, auto line) { reading.take(keys, value, line); });
  return reading.finish();
}

}  // namespace platen::indexer
