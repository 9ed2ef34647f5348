#pragma once

#include <cstddef>
#include <exception>

// The limit on file descriptors, and the failure of running out of them.
namespace platen {

/// The soft limit on this process's file descriptors, as it is now.
std::size_t descriptor_limit();

/// Throws Fault::busy, with the cause, if `error_number` is EMFILE or ENFILE.
void fail_if_out_of_descriptors(int error_number);

/// Whether `fail_if_out_of_descriptors` threw this failure, which then tells nothing about any
/// file.
bool is_out_of_descriptors(const std::exception& failure);

}  // namespace platen
