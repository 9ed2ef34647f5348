#include "indexer/worker_main.hpp"

#include "indexer/books/read_book.hpp"
#include "indexer/deliveries/describing/sheet_check.hpp"
#include "indexer/deliveries/take_inventory.hpp"
#include "indexer/images/image_task.hpp"
#include "indexer/steps/list.hpp"
#include "indexer/text/text_task.hpp"
#include "indexer/worker/serve_tasks.hpp"

namespace platen::indexer {

void run_worker_process() {
  // Reading books is no background work, so that they are listed on a machine that is never idle.
  std::vector routines{routine_for<InventoryTask>(false), routine_for<ReadBookTask>(false),
                       routine_for<SheetCheckTask>(false), routine_for<ImageTask>(),
                       routine_for<TextTask>()};
  for (const Step* step : all_steps()) {
    routines.push_back({step->name, [step](std::string_view input, WorkerTools& tools) {
                          return step->run(store::decode<Assignment>(input), tools).encoded();
                        }});
  }
  serve_tasks(routines);
}

}  // namespace platen::indexer
