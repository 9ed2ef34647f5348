// A bag-info.txt.

#include "indexer/description/catalogue_record.hpp"
#include "tests/fuzz/target.hpp"

void platen::fuzz::try_input(std::string_view input) {
  for (const auto& field : indexer::read_bag_info(std::string(input)))
    require(!field.values.empty());
}
