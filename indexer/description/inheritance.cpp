#include "indexer/description/inheritance.hpp"

#include <algorithm>
#include <array>

#include "store/library/names.hpp"
#include "support/text/encoding.hpp"

namespace platen::indexer {

DescriptionFields inherited_among(DescriptionFields fields) {
  using namespace store::field;
  constexpr std::array inherited{rights,   attribution,  provider,         author,
                                 language, ocr_language, viewing_direction};
  std::erase_if(fields, [&](const DescriptionField& each) {
    return std::ranges::count(inherited, each.name) == 0;
  });
  return fields;
}

DescriptionFields shared_among(DescriptionFields fields) {
  using namespace store::field;
  constexpr std::array own{title,  doi,   ark,      identifier, summary,  behaviour,
                           volume, cover, homepage, see_also,   nav_place};
  std::erase_if(
      fields, [&](const DescriptionField& each) { return std::ranges::count(own, each.name) > 0; });
  return fields;
}

DescriptionField title_from_name(std::string_view name) {
  const std::string own = store::composed(name);
  return text_field(store::field::title, to_utf8_or_western(own).value_or(own));
}

}  // namespace platen::indexer
