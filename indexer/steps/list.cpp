// The list of steps. A new step is added here, and nowhere else outside its own folder.

#include "indexer/steps/list.hpp"

#include "indexer/articles/step.hpp"
#include "indexer/illustrations/step.hpp"
#include "indexer/text/step.hpp"
#include "indexer/tiles/step.hpp"
#include "indexer/vision/step.hpp"

namespace platen::indexer {

const Steps& all_steps() {
  static const Steps steps = checked_list({
      tiles_step(),
      text_step(),
      illustrations_step(),
      vision_step(),
      articles_step(),
  });
  return steps;
}

}  // namespace platen::indexer
