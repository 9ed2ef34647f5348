#include "services/collections/member_order.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "services/collections/volume_names.hpp"
#include "store/library/names.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
namespace {

using Places = std::vector<std::size_t>;

Places places_of(const std::vector<SortableMember>& members, const auto& is_wanted) {
  Places places;
  for (std::size_t i = 0; i < members.size(); ++i) {
    if (is_wanted(members[i])) places.push_back(i);
  }
  return places;
}

/// The members in these places change places with each other, and the rest stay where they are.
void sort_places(std::vector<SortableMember>& members, const Places& places, const auto& key_at) {
  Places order = places;
  std::ranges::stable_sort(order, {}, key_at);
  std::vector<SortableMember> sorted;
  sorted.reserve(order.size());
  for (const std::size_t place : order) sorted.push_back(std::move(members[place]));
  for (std::size_t i = 0; i < places.size(); ++i) members[places[i]] = std::move(sorted[i]);
}

bool sort_by_names(std::vector<SortableMember>& members) {
  std::vector<std::string> names;
  names.reserve(members.size());
  for (const SortableMember& member : members) {
    const std::string_view name = store::name_of(member.path);
    names.emplace_back(member.is_file ? store::stem_of(name) : name);
  }
  if (std::vector<std::string> keys = with_arabic_numerals(names); keys != names) {
    for (std::size_t i = 0; i < keys.size(); ++i)
      keys[i] = natural_key(store::join_path(store::folder_of(members[i].path), keys[i]));
    Places all(members.size());
    std::iota(all.begin(), all.end(), 0);
    sort_places(members, all, [&](std::size_t place) -> const std::string& { return keys[place]; });
  }
  return are_named_as_volumes(names);
}

}  // namespace

SortableMember SortableMember::of(std::string path, const store::Description& about) {
  SortableMember member{.path = std::move(path)};
  if (const store::DescriptionField* volume = about.find(store::field::volume)) {
    member.volume = parse_integer(volume->detail("order"));
    if (!member.volume) member.volume = volume_number_in(about.text(store::field::volume));
  }
  // A day or a month in EDTF sorts as it is spelled.
  const std::string& date = about.date;
  if (date.size() >= 7 && date[4] == '-' && !contains(date, "/") && !contains(date, "X"))
    member.issued = date;
  member.edition = parse_integer(about.text(store::field::edition)).value_or(0);
  return member;
}

bool put_in_order(std::vector<SortableMember>& members) {
  const bool has_volume_names = sort_by_names(members);
  const Places volumes =
      places_of(members, [](const auto& each) { return each.volume.has_value(); });
  std::set<std::optional<std::int64_t>> numbers;
  for (const std::size_t place : volumes) numbers.insert(members[place].volume);
  // If a number comes twice, these are several works, or the issues of a periodical's volumes.
  const bool is_one_work = volumes.size() >= 2 && numbers.size() == volumes.size();

  const Places issues = places_of(members, [](const auto& each) { return !each.issued.empty(); });
  if (2 * issues.size() > members.size() && !has_volume_names) {
    sort_places(members, issues, [&](std::size_t place) {
      return std::tie(members[place].issued, members[place].edition);
    });
  }
  if (is_one_work) {
    sort_places(members,
                places_of(members, [](const auto& each) { return each.volume.has_value(); }),
                [&](std::size_t place) { return members[place].volume; });
  }
  return has_volume_names || (is_one_work && volumes.size() == members.size());
}

}  // namespace platen::services
