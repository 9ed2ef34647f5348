#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "store/database/editor.hpp"
#include "store/review/records.hpp"

namespace platen::store {

TableList review_tables();

/// The number that the book's next decision gets. It grows with every decision, and so serves as
/// the revision of the review.
std::uint64_t review_revision(const Snapshot& now, std::string_view book_id);
std::optional<Decision> find_decision(const Snapshot& now, std::string_view book_id,
                                      std::uint64_t number);
/// The book's decisions, the latest first. If `before` is not 0, only those with lower numbers.
std::vector<Decision> decisions_of(const Snapshot& now, std::string_view book_id, std::size_t most,
                                   std::uint64_t before = 0);

ReviewSeen review_seen(const Snapshot& now, const std::string& book_id);
/// Throws Fault::stale if the book's decisions or contents have changed since `seen` was taken.
void require_unchanged(const Snapshot& now, const ReviewSeen& seen);

void put(Editor& editor, const std::string& book_id, const Decision& decision);

}  // namespace platen::store
