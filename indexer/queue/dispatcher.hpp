#pragma once

#include <list>
#include <string>

#include "indexer/queue/task_runner.hpp"
#include "store/cluster/replica.hpp"

namespace platen::indexer {

/// Puts the catalogue's tasks on the cluster's work queue. The catalogue stays the record of what
/// is to be done: the queue holds only what the workers will soon need, so a book that somebody
/// opens still goes first, and nothing is lost with the queue. For one thread.
class Dispatcher {
 public:
  Dispatcher(const Context& context, TaskQueue& queue, TaskRunner& runner)
      : context_(&context),
        queue_(&queue),
        runner_(&runner),
        work_queue_(&context.replica->link().tasks()) {}

  /// Follows up the tasks that have been reported, and offers more. False if there was nothing to
  /// do.
  bool dispatch();

 private:
  struct Offer {
    Claim claim;
    Moment checked_at = 0;
  };

  /// True if the catalogue has moved on from the task, or its worker has let it go.
  bool is_settled(Offer& offer);
  bool offer_more();

  const Context* context_;
  TaskQueue* queue_;
  TaskRunner* runner_;
  const nats::WorkQueue* work_queue_;
  bool is_prepared_ = false;
  Moment unmanned_since_ = 0;
  std::list<Offer> offers_;
};

}  // namespace platen::indexer
