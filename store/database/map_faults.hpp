#pragma once

#include <functional>
#include <string>

// LMDB reads its file through a map, and trusts what it finds. So a file that is cut short or
// damaged shows as a signal, which would end the process without a word.
namespace platen::store::lmdb {

/// Runs `read`, and returns false if it touches memory that is not there. It is then left at that
/// point, so it may only call C functions, and own nothing.
bool survives(const std::function<void()>& read);

/// Leaves the `read` that this thread is running, as a fault would. Otherwise it does nothing.
void abandon_read();

/// While one lives, a bus error on its thread prints the message and exits with 1.
class BusErrorMessage {
 public:
  explicit BusErrorMessage(const std::string& message);
  ~BusErrorMessage();
  BusErrorMessage(const BusErrorMessage&) = delete;
  BusErrorMessage& operator=(const BusErrorMessage&) = delete;

 private:
  const std::string* before_;
};

}  // namespace platen::store::lmdb
