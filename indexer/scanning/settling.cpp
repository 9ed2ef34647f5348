#include "indexer/scanning/settling.hpp"

#include <unordered_set>

namespace platen::indexer {

bool Settling::has_settled(const DeliveredBook& book) {
  if (rest_ == 0 || now() - book.changed_at >= rest_) return true;
  // A file server's clock may be ahead of ours, so seeing no change for that long counts too.
  LastSeen& seen = unsettled_[book.path];
  if (seen.signature != book.signature) seen = {book.signature, now()};
  return now() - seen.time >= rest_;
}

void Settling::keep_only(const std::vector<std::string>& paths) {
  const std::unordered_set<std::string_view> kept(paths.begin(), paths.end());
  std::erase_if(unsettled_, [&](const auto& entry) { return !kept.contains(entry.first); });
}

bool Settling::holds_back(bool may_be_moving) {
  constexpr Moment longest_hold = 60 * one_second;
  if (!may_be_moving) {
    holding_since_ = 0;
    return false;
  }
  if (holding_since_ == 0) holding_since_ = now();
  return now() - holding_since_ < longest_hold;
}

}  // namespace platen::indexer
