#pragma once

#include <optional>

#include "store/cluster/replica.hpp"
#include "store/search/search_index.hpp"
#include "store/state_folder.hpp"
#include "support/io/named_lock.hpp"

namespace platen::services {

/// A state folder's catalogue and search index, which are made if the folder is new. With
/// cluster.nats they are those of a node, which joins its cluster first.
class OpenCatalogue {
 public:
  OpenCatalogue(const Settings& settings, const store::StateFolder& state);

  [[nodiscard]] store::Catalogue& catalogue() { return catalogue_; }
  [[nodiscard]] store::SearchIndex& search() { return search_; }
  /// Null on a single machine.
  [[nodiscard]] store::cluster::Replica* replica() { return replica_ ? &*replica_ : nullptr; }

 private:
  std::unique_ptr<store::cluster::Link> link_;
  NamedLock in_use_;
  store::Catalogue catalogue_;
  store::SearchIndex search_;
  std::optional<store::cluster::Replica> replica_;
};

}  // namespace platen::services
