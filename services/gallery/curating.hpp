#pragma once

#include <optional>
#include <string>

#include "services/gallery/illustrations.hpp"

// What staff do with single illustrations. All need Action::edit and throw as the functions of
// services/permitted.hpp. A `revision` other than 0 that is no longer current is Fault::stale.
namespace platen::services {

/// What is absent stays as it is.
struct IllustrationEdit {
  std::optional<PageBox> box;
  std::optional<std::string> description;
  std::optional<std::string> type;
  std::optional<double> quality;
  std::optional<std::string> rationale;
  std::optional<std::optional<bool>> is_featured;  ///< An inner nothing leaves it to the quality.
  std::uint64_t revision = 0;
};

/// `given` needs a box. The illustration is featured unless it says otherwise.
IllustrationDetails add_illustration(const Context& context, const Principal& principal,
                                     std::string_view page_id, const IllustrationEdit& given);
IllustrationDetails edit_illustration(const Context& context, const Principal& principal,
                                      const std::string& id, const IllustrationEdit& edit);
void delete_illustration(const Context& context, const Principal& principal, const std::string& id,
                         std::uint64_t revision);

IllustrationDetails add_note(const Context& context, const Principal& principal,
                             const std::string& id, const std::string& text);
/// Throws Fault::bad_request unless `uri` is an http or https address.
IllustrationDetails add_link(const Context& context, const Principal& principal,
                             const std::string& id, const std::string& label,
                             const std::string& uri);
IllustrationDetails remove_note(const Context& context, const Principal& principal,
                                const std::string& id, std::uint32_t number);
IllustrationDetails remove_link(const Context& context, const Principal& principal,
                                const std::string& id, std::uint32_t number);

}  // namespace platen::services
