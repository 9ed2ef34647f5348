#include "indexer/deliveries/mets/mets_index.hpp"

#include <algorithm>

#include "indexer/description/catalogue_record.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// The box around a rectangle or polygon.
Rect box_of_coordinates(std::string_view coordinates) {
  constexpr Pixels most = 1 << 24;
  std::array<std::vector<Pixels>, 2> axes;
  std::size_t count = 0;
  for (const std::string_view number : split(coordinates, ',')) {
    const auto value = parse_integer(trim(number.substr(0, number.find('.'))));
    if (!value) return {};
    axes.at(count++ % 2).push_back(std::clamp<Pixels>(*value, 0, most));
  }
  if (count < 4 || count % 2 != 0) return {};
  const auto [left, right] = std::ranges::minmax(axes[0]);
  const auto [top, bottom] = std::ranges::minmax(axes[1]);
  return Rect::between(left, top, right, bottom);
}

}  // namespace

std::string type_of_division(const XmlElement& division) {
  const std::string given = division.attribute("TYPE");
  std::string type = to_lower(std::string_view(given).substr(given.find(':') + 1));
  std::erase_if(type, std::not_fn(is_alphanumeric));
  return type;
}

bool is_page_division(const XmlElement& division) {
  const std::string type = type_of_division(division);
  return (type.ends_with("page") || type == "target") && !division.children("fptr").empty();
}

std::vector<XmlElement> pointers_in(const XmlElement& division) {
  std::vector<XmlElement> pointers;
  for (const XmlElement& pointer : division.children("fptr")) {
    const std::vector<XmlElement> areas = pointer.all("area");
    if (areas.empty()) pointers.push_back(pointer);
    pointers.insert(pointers.end(), areas.begin(), areas.end());
  }
  return pointers;
}

std::vector<XmlElement> MetsIndex::descriptions_of(const XmlElement& division) const {
  const std::string all = division.attribute("DMDID");
  std::vector<std::string_view> ids = split(all, ' ');
  // docWorks describes the digitised copy and its whole collection too.
  std::ranges::stable_partition(ids, [](std::string_view id) {
    return !contains(id, "_ELEC") && !contains(id, "_COLLECTION");
  });
  std::vector<XmlElement> sections;
  for (const std::string_view id : ids) {
    if (const auto found = descriptions.find(std::string(id)); found != descriptions.end())
      sections.push_back(found->second);
  }
  return sections;
}

store::DescriptionFields MetsIndex::fields_of(const XmlElement& division) const {
  store::DescriptionFields fields;
  for (const XmlElement& section : descriptions_of(division))
    add_missing(fields, read_descriptive_section(section));
  return fields;
}

std::vector<Mets::Area> MetsIndex::areas_in(const XmlElement& division) const {
  std::vector<Mets::Area> areas;
  for (const XmlElement& pointer : pointers_in(division)) {
    const auto file = files.find(pointer.attribute("FILEID"));
    const auto page =
        file == files.end() ? pages_of_files.end() : pages_of_files.find(file->second);
    if (page == pages_of_files.end()) continue;
    Mets::Area area{page->second, box_of_coordinates(pointer.attribute("COORDS"))};
    if (area.first_id = pointer.attribute("BEGIN"); !area.first_id.empty()) {
      area.alto = file->second;
      area.last_id = pointer.attribute("END");
    }
    // One area may be given both on the image and in the text.
    Mets::Area* before = areas.empty() || areas.back().page != area.page ? nullptr : &areas.back();
    if (before != nullptr && before->first_id.empty() && area.pixels.empty()) {
      area.pixels = before->pixels;
      *before = std::move(area);
    } else if (before != nullptr && before->pixels.empty() && area.first_id.empty()) {
      before->pixels = area.pixels;
    } else {
      areas.push_back(std::move(area));
    }
  }
  return areas;
}

}  // namespace platen::indexer
