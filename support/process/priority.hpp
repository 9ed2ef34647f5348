#pragma once

namespace platen {

/// Gives this thread, and all that it starts from now on, the lowest priority on the processor and
/// on the disk.
void become_background_work();

}  // namespace platen
