#include "indexer/text/formats/alto_reading_order.hpp"

#include <algorithm>
#include <cstdint>

#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t unnamed = SIZE_MAX;

bool is_block(std::string_view name) {
  return name == "composedblock" || name == "textblock";
}

}  // namespace

std::size_t AltoReadingOrder::place_of(const Tag& tag) const {
  const auto found = places_.find(tag["id"]);
  return found == places_.end() ? unnamed : found->second;
}

void AltoReadingOrder::open(const Tag& tag, const std::vector<iiif::Block>& blocks) {
  if (tag.name == "elementref" || tag.name == "orderedgroup" || tag.name == "unorderedgroup") {
    for (const std::string_view id : split(tag["ref"], ' ')) {
      if (!id.empty()) places_.emplace(id, places_.size());
    }
  }
  if (is_block(tag.name)) open_blocks_.push_back(place_of(tag));
  const bool is_in_line = tag.name == "textline" || tag.name == "string" || tag.name == "glyph";
  if (places_.empty() || !is_in_line || blocks.empty() || blocks.back().lines.empty()) return;
  Places& line = lines_[{blocks.size() - 1, blocks.back().lines.size() - 1}];
  if (tag.name == "textline" || line.empty()) {
    line = open_blocks_;
    line.push_back(unnamed);
  }
  line.back() = std::min(line.back(), place_of(tag));
}

void AltoReadingOrder::close(std::string_view name) {
  if (is_block(name)) open_blocks_.pop_back();
}

std::vector<AltoReadingOrder::Places> AltoReadingOrder::keys_of(std::size_t block,
                                                                std::size_t line_count) const {
  std::vector<Places> keys(line_count);
  for (std::size_t line = 0; line < line_count; ++line) {
    if (const auto found = lines_.find({block, line}); found != lines_.end())
      keys[line] = found->second;
    std::erase(keys[line], unnamed);
    std::ranges::sort(keys[line]);
    // So that in a named block the lines that are named come before the others.
    keys[line].push_back(unnamed);
  }
  // A line that is left out stays with its neighbour in the block.
  const auto is_named = [](const Places& key) { return key.front() != unnamed; };
  auto neighbour = std::ranges::find_if(keys, is_named);
  if (neighbour == keys.end()) return keys;
  for (auto key = keys.begin(); key != keys.end(); ++key) {
    if (is_named(*key)) {
      neighbour = key;
    } else {
      *key = *neighbour;
    }
  }
  return keys;
}

void AltoReadingOrder::arrange(std::vector<iiif::Block>& blocks) {
  if (lines_.empty()) return;
  std::multimap<Places, std::pair<std::size_t, iiif::Line*>> ordered;
  for (std::size_t block = 0; block < blocks.size(); ++block) {
    std::vector<iiif::Line>& lines = blocks[block].lines;
    std::vector<Places> keys = keys_of(block, lines.size());
    for (std::size_t line = 0; line < lines.size(); ++line) {
      if (!lines[line].words.empty())
        ordered.emplace(std::move(keys[line]), std::pair{block, &lines[line]});
    }
  }
  std::vector<iiif::Block> pieces;
  std::vector<std::size_t> origins;
  std::vector<int> piece_counts(blocks.size());
  for (const auto& [key, entry] : ordered) {
    const auto [block, line] = entry;
    if (origins.empty() || origins.back() != block) {
      pieces.emplace_back();
      origins.push_back(block);
      ++piece_counts[block];
    }
    pieces.back().lines.push_back(std::move(*line));
  }
  // The pieces of a divided block get their boxes from their lines later.
  for (std::size_t i = 0; i < pieces.size(); ++i) {
    if (piece_counts[origins[i]] == 1) pieces[i].box = blocks[origins[i]].box;
  }
  blocks = std::move(pieces);
  lines_.clear();
}

}  // namespace platen::indexer
