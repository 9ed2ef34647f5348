#pragma once

namespace platen {

/// From now on this thread, and all that it starts, gives way to any other work: on the processor
/// and on the disk.
void become_background_work();

}  // namespace platen
