#pragma once

#include <optional>
#include <string>
#include <vector>

#include "services/gallery/illustrations.hpp"

// Named sets of illustrations. Anybody may look at them, and changes need Action::edit. All throw
// Fault::not_found, or Fault::gone for a deleted set.
namespace platen::services {

struct SetSummary {
  std::string id;
  std::string name;
  std::string description;
  std::uint64_t revision = 0;
};

struct SetDetails : SetSummary {
  std::vector<GalleryItem> items;  ///< Those that the principal may read.
};

Listing<SetSummary> list_sets(const Context& context, const Principal& principal,
                              const ListRequest<>& part);
SetDetails set_details(const Context& context, const Principal& principal, std::string_view id);

/// What is absent stays as it is.
struct SetEdit {
  std::optional<std::string> name;
  std::optional<std::string> description;
  std::optional<std::vector<std::string>> items;  ///< Ids of illustrations.
  std::uint64_t revision = 0;                     ///< If not 0 and not current: Fault::stale.
};

/// `given` needs a name.
SetDetails add_set(const Context& context, const Principal& principal, const SetEdit& given);
SetDetails edit_set(const Context& context, const Principal& principal, const std::string& id,
                    const SetEdit& edit);
void delete_set(const Context& context, const Principal& principal, const std::string& id,
                std::uint64_t revision);
SetDetails add_to_set(const Context& context, const Principal& principal, const std::string& id,
                      const std::string& illustration_id);
SetDetails remove_from_set(const Context& context, const Principal& principal,
                           const std::string& id, const std::string& illustration_id);

}  // namespace platen::services
