#pragma once

#include <functional>
#include <string>

// LMDB reads its file through a map, and trusts what it finds. So a file that is cut short or
// damaged shows as a signal, which would end the process without a word.
namespace platen::store::lmdb {

/// Runs `read`, and returns false if it causes a segmentation fault or a bus error. `read` is then
/// abandoned without unwinding, so it may only call C functions and must own nothing.
bool survives(const std::function<void()>& read);

/// Abandons the `read` that this thread is running in `survives`, as a fault would. Outside
/// `survives` it does nothing.
void abandon_read();

/// While this object lives, a bus error on its thread prints the message and exits with 1. The
/// message must outlive the object.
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
