#include "store/library/sorted_entries.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>

#include "support/concurrency/lru_cache.hpp"
#include "support/text/natural_order.hpp"
#include "support/time.hpp"

namespace platen::store {
namespace {

using Entries = std::vector<Library::Entry>;

constexpr std::size_t fewest_kept = 256;
constexpr std::size_t most_entries_kept = 250'000;

/// File systems count time in steps, so a second change within one would leave the same stamp.
constexpr Moment longest_step = 3 * one_second;

struct Kept {
  Entries entries;
  Moment expiry = 0;  ///< A link's target can go without any change to the folder's stamp.
};

bool has_settled(const FileStamp& stamp) {
  return std::abs(now() - (stamp.changed_ns / 1'000'000)) > longest_step;
}

}  // namespace

bool comes_before(const Library::Entry& a, const Library::Entry& b) {
  return a.is_folder != b.is_folder ? b.is_folder : natural_less(a.name, b.name);
}

std::shared_ptr<const Entries> sorted_entries(const Library& library, std::string_view folder) {
  static LruCache<const Kept> recent(most_entries_kept);
  const auto stamp = library.stamp_of_folder(folder);
  std::string key = stamp && has_settled(*stamp)
                        ? fmt::format("{} {}/{}", stamp->text(), library.location(), folder)
                        : "";
  if (const auto kept = recent.find(key); kept && uptime() < kept->expiry)
    return {kept, &kept->entries};

  const Moment start = uptime();
  auto entries = library.entries(folder);
  if (!entries) return nullptr;
  std::ranges::sort(*entries, comes_before);
  // So that reading it takes no more than a twentieth of the time.
  const Moment lasts = std::max(one_second, 20 * (uptime() - start));
  const auto made = std::make_shared<const Kept>(Kept{std::move(*entries), uptime() + lasts});
  if (!key.empty() && made->entries.size() >= fewest_kept)
    recent.insert(std::move(key), made, made->entries.size());
  return {made, &made->entries};
}

}  // namespace platen::store
