#pragma once

#include <functional>
#include <string>

#include "iiif/presentation/addresses.hpp"
#include "services/context.hpp"
#include "support/io/spool.hpp"

namespace platen::services {

/// The picture that other sites show for a link to an illustration.
struct PreviewCard {
  std::string tag;                ///< Changes whenever the picture would.
  std::function<Spool()> render;  ///< Makes the JPEG. It needs the context to be alive.
};

/// Throws as `permitted_illustration`.
PreviewCard preview_card(const Context& context, const Principal& principal,
                         std::string_view illustration_id, const iiif::Addresses& urls);

}  // namespace platen::services
