#pragma once

#include <string>
#include <vector>

#include "indexer/deliveries/files/delivered_book.hpp"

namespace platen::indexer {

/// What a delivery holds.
struct Inventory {
  std::vector<DeliveredBook> books;
  /// The books that the catalogue has as they are, each as its path and signature.
  std::vector<std::pair<std::string, std::string>> unchanged;
  std::vector<DeliveredCollection> collections;  ///< All that its books are in.
  bool is_provisional = false;  ///< A failure that may pass by itself has shaped it.

  // For an audit:
  std::vector<store::Problem> passed_over;  ///< The files that no book uses, each with the reason.
  std::int64_t checksums_compared = 0;
  std::vector<store::Problem> failed_checksums;
};

/// What the catalogue has of one of a delivery's books.
struct KnownBook {
  std::string path;
  std::string signature;
  store::BookKind kind = store::BookKind::folder;
  std::string layout;
  bool is_without_pages = false;
  std::vector<store::Leaf> leaves;  ///< Only if a METS has listed them, or some have other forms.
};

/// Finds a delivery's books. It opens the files that give their structure, and compares images that
/// may be forms of one page. The pages' headers are left to ReadBookTask.
struct InventoryTask {
  static constexpr std::string_view routine = "take an inventory";
  using Result = Inventory;

  Delivery delivery;
  std::vector<KnownBook> known;
  std::vector<std::string> paged_tiffs;  ///< The loose TIFFs that are known to have several pages.
  bool is_audit = false;                 ///< Account for every file, and shorten no list.
  bool compares_checksums = false;
  std::vector<store::Problem> refused;  ///< Sources that have stopped a worker.
};

}  // namespace platen::indexer
