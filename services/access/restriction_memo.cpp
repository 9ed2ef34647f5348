#include "services/access/restriction_memo.hpp"

#include <utility>

namespace platen::services {
namespace {

thread_local RestrictionMemo* current_memo = nullptr;

}  // namespace

RestrictionMemo::RestrictionMemo() : outer_(std::exchange(current_memo, this)) {}

RestrictionMemo::~RestrictionMemo() {
  current_memo = outer_;
}

iiif::RestrictionPointer RestrictionMemo::get(
    const std::string& book_id, const std::function<iiif::RestrictionPointer()>& look_up) {
  if (current_memo == nullptr) return look_up();
  auto& known = current_memo->known_;
  const auto found = known.find(book_id);
  return (found != known.end() ? found : known.emplace(book_id, look_up()).first)->second;
}

}  // namespace platen::services
