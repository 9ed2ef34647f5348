#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/permitted.hpp"

// What people decide about a page: its type and number, and whether it shows two pages. Both throw
// as `permitted_page`.
namespace platen::services {

/// Where a scan may be split, in shares of its width.
constexpr double leftmost_split = 0.05;
constexpr double rightmost_split = 0.95;

struct PageDetails {
  store::Page page;                     ///< Its `text` is the summary of the published text.
  std::vector<std::string> canvas_ids;  ///< Two if the scan is split.
};

PageDetails page_details(const Context& context, const Principal& principal,
                         std::string_view page_id);

/// What is absent stays as it is.
struct PageEdit {
  std::optional<std::string> type;                  ///< Empty leaves it to the indexer.
  std::optional<std::optional<std::string>> label;  ///< An inner nothing leaves it to the indexer.
  std::optional<std::optional<bool>> is_spread;     ///< Likewise.
  std::optional<std::string> spread_with;           ///< A neighbour's id, or empty for none.
  std::optional<std::optional<double>> split_at;    ///< An inner nothing makes it one canvas.
  std::optional<bool> needs_transcription;
  std::optional<bool> is_verified;
  std::uint64_t revision = 0;  ///< If not 0 and not the page's: Fault::stale.
};

/// It is logged as one decision. Throws Fault::bad_request for a value that the page cannot have.
PageDetails edit_page(const Context& context, const Principal& principal, std::string_view page_id,
                      const PageEdit& edit);

}  // namespace platen::services
