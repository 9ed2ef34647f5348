#pragma once

#include <string>
#include <vector>

#include "iiif/presentation/annotations.hpp"
#include "services/context.hpp"

// What is written and drawn on one canvas. `canvas_id` is the id of a page, or of a half of one.
// All throw as the functions of services/permitted.hpp.
namespace platen::services {

struct CanvasText {
  std::string canvas_id;  ///< That of the page's successor, if it has one.
  iiif::PageText text;
};

CanvasText canvas_text(const Context& context, const Principal& principal,
                       std::string_view canvas_id);

struct CanvasPassages {
  std::string canvas_id;
  Size size;
  std::vector<iiif::Passage> passages;
};

/// All its lines, words or illustrations.
CanvasPassages canvas_passages(const Context& context, const Principal& principal,
                               std::string_view canvas_id, iiif::Granularity granularity);
/// Exactly one of them, by its name.
CanvasPassages cited_passage(const Context& context, const Principal& principal,
                             std::string_view canvas_id, iiif::Granularity granularity,
                             const std::string& cited_name);

}  // namespace platen::services
