#include "store/pages/records.hpp"

#include <fmt/core.h>

namespace platen::store {

std::string label_of(const Page& page) {
  // Brackets, as cataloguers mark a number that is not printed.
  const std::string number = page.number();
  return number.empty() ? '[' + std::to_string(page.index + 1) + ']' : number;
}

}  // namespace platen::store
