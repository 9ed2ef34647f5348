#pragma once

namespace platen::iiif {

enum class Version { v2 = 2, v3 = 3 };

}  // namespace platen::iiif
