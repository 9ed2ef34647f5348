#pragma once

#include <functional>
#include <map>
#include <string>

#include "iiif/auth/restriction.hpp"

namespace platen::services {

/// While one exists, its thread looks each book's restriction up only once. The server has one for
/// each request, so that a route's guard and its service judge by the same rule, at the cost of
/// one.
class RestrictionMemo {
 public:
  RestrictionMemo();
  ~RestrictionMemo();
  RestrictionMemo(const RestrictionMemo&) = delete;
  RestrictionMemo& operator=(const RestrictionMemo&) = delete;

  /// What this thread's memo has for the book, or else what `look_up` returns.
  static iiif::RestrictionPointer get(const std::string& book_id,
                                      const std::function<iiif::RestrictionPointer()>& look_up);

 private:
  RestrictionMemo* outer_;
  std::map<std::string, iiif::RestrictionPointer> known_;
};

}  // namespace platen::services
