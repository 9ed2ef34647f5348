#pragma once

#include "store/catalogue/change.hpp"
#include "store/catalogue/membership.hpp"
#include "store/database/table.hpp"

namespace platen::store {

/// "format": the catalogue's format, in digits. Every release looks here first.
inline constexpr IndexTable meta_table{"meta"};
/// It has at most one record, under `membership_key`.
inline constexpr RecordTable<Membership> membership_table{"membership",
                                                          "the node's place in its cluster"};
/// The number of one of a cluster's latest changes: Receipt.
inline constexpr RecordTable<Receipt> receipts_table{"receipts", "a receipt"};
/// The number of a change that a cluster's worker has sent without its outcome: that change.
inline constexpr RecordTable<Change> proposals_table{"proposals", "a proposal"};

constexpr std::string_view format_key = "format";
constexpr std::string_view membership_key = "membership";

/// The tables above, and those of every subject.
TableList all_tables();

}  // namespace platen::store
