#include <array>

#include "indexer/description/field_values.hpp"
#include "indexer/description/page_list.hpp"

namespace platen::indexer {

std::string page_type_named(std::string_view word) {
  static constexpr auto spellings = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"content", "content text normal"},
      {"cover",
       "cover frontcover backcover coverfront coverback binding einband vorderdeckel ruckdeckel "
       "umschlag couverture"},
      {"plate", "plate frontispiece tafel planche"},
      {"blank", "blank blankpage empty leer leerseite"},
      {"advertisement", "advertisement advertisements advertising advert ad ads werbung anzeige"},
      {"title", "title titlepage titelblatt titelseite pagedetitre"},
      {store::foldout_type, "foldout foldedplate gatefold falttafel klapptafel depliant"},
      {store::target_type,
       "target colourtarget colortarget colourchecker colorchecker colourcard colorcard "
       "colourchart colorchart testtarget whitecard farbkeil farbkarte"},
  });
  const std::string name = bare_name(word);
  for (const auto& [type, names] : spellings) {
    if (is_among(name, names)) return std::string(type);
  }
  return "";
}

}  // namespace platen::indexer
