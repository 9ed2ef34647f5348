// A date as somebody has written it.

#include "support/text/edtf.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  for (const auto order : {DayOrder::unknown, DayOrder::day_first, DayOrder::month_first}) {
    const auto edtf = edtf_of(input, order);
    require(!edtf || edtf->starts_with('Y') || span_of(*edtf));
  }
}
