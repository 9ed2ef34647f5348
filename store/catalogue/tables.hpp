#pragma once

#include "store/catalogue/change.hpp"
#include "store/catalogue/membership.hpp"
#include "store/database/table.hpp"

namespace platen::store {

/// Holds the catalogue's format in digits, under `format_key`. Every release looks here first.
inline constexpr IndexTable meta_table{"meta"};
/// Holds at most one record, under `membership_key`.
inline constexpr RecordTable<Membership> membership_table{"membership",
                                                          "the node's place in its cluster"};
/// The receipts of a cluster's latest changes, by the changes' numbers.
inline constexpr RecordTable<ChangeResult> results_table{"receipts", "a receipt"};
/// The changes that a cluster's workers have sent without an outcome, by their numbers.
inline constexpr RecordTable<Change> undecided_table{"undecided", "an undecided change"};

constexpr std::string_view format_key = "format";
constexpr std::string_view membership_key = "membership";

/// Every table of the catalogue: the four above, and those that each folder of store/ defines.
TableList all_tables();

}  // namespace platen::store
