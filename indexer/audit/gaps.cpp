#include "indexer/audit/gaps.hpp"

#include <map>
#include <numeric>
#include <set>

#include <fmt/format.h>

#include "indexer/description/file_names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t most_gaps_named = 20;

/// "3" or "3 to 7".
std::string span_between(std::int64_t before, std::int64_t after, std::int64_t step) {
  return after - before == 2 * step ? std::to_string(before + step)
                                    : fmt::format("{} to {}", before + step, after - step);
}

std::string listed(std::vector<std::string> gaps) {
  if (gaps.size() > most_gaps_named) {
    gaps[most_gaps_named] = fmt::format("and {} more", gaps.size() - most_gaps_named);
    gaps.resize(most_gaps_named + 1);
  }
  return fmt::to_string(fmt::join(gaps, ", "));
}

/// The last number in each file's name, by what stands before it. So 3r and 3v share a number.
std::map<std::string, std::set<std::int64_t>> numbers_of_files(const DeliveredBook& book) {
  constexpr std::string_view digits = "0123456789";
  std::map<std::string, std::set<std::int64_t>> runs;
  for (const DeliveredPage& page : book.pages) {
    const std::string stem = stem_key(page.master.path);
    const std::size_t end = stem.find_last_of(digits) + 1;
    const std::size_t start = end == 0 ? 0 : stem.find_last_not_of(digits, end - 1) + 1;
    if (const auto number = parse_integer(stem.substr(start, end - start)))
      runs[stem.substr(0, start)].insert(*number);
  }
  return runs;
}

std::vector<std::string> gaps_among(const std::set<std::int64_t>& numbers) {
  // Some number their files by tens, to leave room.
  std::int64_t step = 0;
  for (const std::int64_t number : numbers) step = std::gcd(step, number - *numbers.begin());
  if (numbers.size() < 3 || step % 10 != 0) step = 1;
  std::vector<std::string> gaps;
  for (auto each = numbers.begin(), next = std::next(each); next != numbers.end(); each = next++) {
    if (*next - *each > step) gaps.push_back(span_between(*each, *next, step));
  }
  return gaps;
}

std::vector<std::string> gaps_in_labels(std::span<const store::Leaf> leaves) {
  std::vector<std::string> gaps;
  std::optional<std::pair<std::int64_t, std::int64_t>> last;  // A number, and its page's index.
  for (std::int64_t i = 0; i < std::ssize(leaves); ++i) {
    const auto number = leaves[i].label.size() < 7 ? parse_integer(leaves[i].label) : std::nullopt;
    if (!number) continue;
    // The pages between them may be counted without being numbered.
    if (last && *number - last->first > i - last->second)
      gaps.push_back(fmt::format("{} to {}", last->first, *number));
    last = {*number, i};
  }
  return gaps;
}

}  // namespace

std::vector<store::Problem> gaps_in(const DeliveredBook& book,
                                    std::span<const store::Leaf> leaves) {
  std::vector<store::Problem> remarks;
  for (const auto& [start, numbers] : numbers_of_files(book)) {
    const std::vector<std::string> gaps = gaps_among(numbers);
    if (gaps.empty()) continue;
    remarks.push_back(
        {book.path,
         fmt::format("there is a gap in the numbering of its files{}: {} {} missing",
                     start.empty() ? "" : fmt::format(" \"{}…\"", printable(start)), listed(gaps),
                     gaps.size() == 1 && !contains(gaps[0], " ") ? "is" : "are")});
  }
  if (const std::vector<std::string> gaps = gaps_in_labels(leaves); !gaps.empty())
    remarks.push_back(
        {book.path,
         fmt::format("there is a gap in the numbering of its pages: the labels jump from {}",
                     listed(gaps))});
  return remarks;
}

}  // namespace platen::indexer
