#include "indexer/articles/advertisements.hpp"

#include <algorithm>
#include <array>
#include <set>

#include <fmt/format.h>

#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t words_for_a_cue = 25;

/// As search terms.
constexpr auto cues = std::to_array<std::string_view>({"price",          "prices",
                                                       "for sale",       "sold by",
                                                       "on sale",        "post free",
                                                       "postpaid",       "carriage paid",
                                                       "agents",         "agent",
                                                       "just published", "now ready",
                                                       "booksellers",    "druggists",
                                                       "chemists",       "catalogue",
                                                       "circular",       "send for",
                                                       "apply to",       "wholesale",
                                                       "warranted",      "guaranteed",
                                                       "testimonials",   "per bottle",
                                                       "per box",        "per dozen",
                                                       "samples",        "imitations",
                                                       "proprietor",     "proprietors",
                                                       "trade mark",     "cents",
                                                       "shillings",      "buy",
                                                       "orders",         "preis",
                                                       "preise",         "zu haben",
                                                       "zu verkaufen",   "zu beziehen",
                                                       "empfiehlt",      "franco",
                                                       "franko",         "gratis",
                                                       "soeben",         "buchhandlungen",
                                                       "billigst",       "vorrathig",
                                                       "prospekte",      "prix",
                                                       "en vente",       "a vendre",
                                                       "s adresser",     "depot",
                                                       "flacon",         "vient de paraitre",
                                                       "contrefacons",   "pharmacies"});
constexpr auto headings =
    std::to_array<std::string_view>({"advertisements", "advertisement", "advertiser", "anzeigen",
                                     "inserate", "annoncen", "annonces", "publicite"});

}  // namespace

bool heads_advertisements(std::string_view line) {
  const std::vector<std::string> terms = search_terms(line);
  return terms.size() <= 4 && std::ranges::find_first_of(terms, headings) != terms.end();
}

std::string advertising_in(std::span<const LayoutLine> lines) {
  std::string terms = " ";
  std::size_t words = 0;
  std::size_t count = 0;
  std::set<std::string_view> found;
  for (const LayoutLine& line : lines) {
    for (const std::string& term : search_terms(line.text)) {
      terms.append(term).append(" ");
      ++words;
    }
    for (const std::string_view sign : {"$", "£"}) {
      if (!contains(line.text, sign)) continue;
      found.insert(sign);
      ++count;
    }
  }
  for (const std::string_view cue : cues) {
    const std::string spaced = fmt::format(" {} ", cue);
    for (std::size_t at = terms.find(spaced); at != std::string::npos;
         at = terms.find(spaced, at + 1)) {
      found.insert(cue);
      ++count;
    }
  }
  // A market report repeats a few of these words; advertisements use many.
  if (found.size() < std::min<std::size_t>(2 + (words / 60), 6) || count * words_for_a_cue < words)
    return "";
  return fmt::format("its {} words have {} that advertise: {}", words, count,
                     fmt::join(found, ", "));
}

}  // namespace platen::indexer
