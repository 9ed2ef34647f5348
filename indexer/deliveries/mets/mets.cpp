#include "indexer/deliveries/mets/mets.hpp"

#include <algorithm>

#include "indexer/deliveries/mets/logical_map.hpp"
#include "indexer/description/catalogue_record.hpp"
#include "indexer/description/page_list.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::size_t most_mets_pages = 100'000;

XmlElement mets_element_of(const XmlDocument& document) {
  if (document.root().is_named("mets")) return document.root();
  // A harvested file is still in its OAI-PMH envelope.
  const std::vector<XmlElement> inside = document.root().all("mets");
  if (inside.empty()) fail(Fault::damaged_file, "line 1: it has no <mets> element");
  return inside.front();
}

void read_file_group(const XmlElement& group, std::string use, MetsIndex& index, Mets& mets) {
  if (std::string own = group.attribute("USE"); !own.empty()) use = std::move(own);
  if (use.empty()) use = group.attribute("ID");
  for (const XmlElement& inner : group.children("fileGrp"))
    read_file_group(inner, use, index, mets);
  for (const XmlElement& element : group.children("file")) {
    Mets::File file{.id = element.attribute("ID"),
                    .use = element.attribute("USE"),
                    .group = element.attribute("GROUPID"),
                    .checksum = element.attribute("CHECKSUM"),
                    .checksum_type = element.attribute("CHECKSUMTYPE"),
                    .line = element.line()};
    if (file.use.empty()) file.use = use;
    // Of a URL and a local copy, the copy.
    for (const XmlElement& location : element.children("FLocat")) {
      if (file.href.empty() || file.href.starts_with("http"))
        file.href = location.attribute("href");
    }
    index.files.emplace(file.id, mets.files.size());
    mets.files.push_back(std::move(file));
  }
}

/// The divisions that are called pages, or else those that point to files.
void collect_pages(const XmlElement& division, bool by_type, std::vector<XmlElement>& pages) {
  std::vector<XmlElement> inside = division.children("div");
  if (by_type ? is_page_division(division) : inside.empty() && !division.children("fptr").empty()) {
    pages.push_back(division);
    return;
  }
  std::vector<std::pair<std::int64_t, std::size_t>> order;
  for (std::size_t i = 0; i < inside.size(); ++i) {
    if (const auto number = parse_integer(inside[i].attribute("ORDER")))
      order.emplace_back(*number, i);
  }
  std::ranges::sort(order);
  const bool is_ordered = order.size() == inside.size();
  for (std::size_t i = 0; i < inside.size(); ++i)
    collect_pages(inside[is_ordered ? order[i].second : i], by_type, pages);
}

/// The map that has the pages, and those pages.
std::pair<std::size_t, std::vector<XmlElement>> find_pages(const std::vector<XmlElement>& maps) {
  for (const bool by_type : {true, false}) {
    for (const bool must_be_physical : {true, false}) {
      for (std::size_t i = 0; i < maps.size(); ++i) {
        const std::string type = to_lower(maps[i].attribute("TYPE"));
        std::vector<XmlElement> pages;
        if (must_be_physical ? type == "physical" : by_type || type != "logical")
          collect_pages(maps[i], by_type, pages);
        if (!pages.empty()) return {i, std::move(pages)};
      }
    }
  }
  return {maps.size(), {}};
}

/// HathiTrust's LABEL is a list of tags, such as "FRONT_COVER, IMAGE_ON_PAGE".
bool is_list_of_tags(std::string_view label) {
  return std::ranges::all_of(
             label, [](char c) { return (c >= 'A' && c <= 'Z') || contains("_, ", {&c, 1}); }) &&
         label.find_first_not_of("IVXLCDM") != std::string_view::npos && label.size() > 3;
}

/// NDNP has a page's printed number in its own description.
std::string number_in_description(const XmlElement& division, const MetsIndex& index) {
  for (const XmlElement& section : index.descriptions_of(division)) {
    for (const XmlElement& detail : section.all("detail")) {
      if (equal_ignoring_case(detail.attribute("type"), "page number"))
        return detail.text("number");
    }
  }
  return "";
}

Mets::Page page_of(const XmlElement& division, const MetsIndex& index, bool is_item) {
  Mets::Page page{division.attribute("ORDERLABEL"), {}, {}, {}, division.line()};
  if (is_item) {
    page.fields = index.fields_of(division);
    return page;
  }
  const std::string type = type_of_division(division);
  if (type != "page" && type != "contentpage")
    page.type = page_type_named(division.attribute("TYPE"));
  if (type == "target") page.type = store::target_type;
  const std::string label = division.attribute("LABEL");
  if (is_list_of_tags(label)) {
    for (const std::string_view tag : split(label, ',')) {
      if (page.type.empty()) page.type = page_type_named(trim(tag));
    }
  } else if (page.label.empty()) {
    page.label = label;
  }
  if (page.label.empty()) page.label = number_in_description(division, index);
  if (page.label == "-" || equal_ignoring_case(page.label, "uncounted")) page.label.clear();
  return page;
}

void read_pages(const std::vector<XmlElement>& divisions, MetsIndex& index, Mets& mets) {
  if (divisions.size() > most_mets_pages)
    fail(Fault::damaged_file, "it has more than {} pages: divide it into volumes", most_mets_pages);
  mets.has_items = !divisions.empty() && type_of_division(divisions.front()) == "item";
  for (const XmlElement& division : divisions) {
    const std::size_t number = mets.pages.size();
    Mets::Page& page = mets.pages.emplace_back(page_of(division, index, mets.has_items));
    for (const XmlElement& pointer : pointers_in(division)) {
      const std::string id = pointer.attribute("FILEID");
      const auto file = index.files.find(id);
      if (file == index.files.end()) {
        mets.complaints.push_back(fmt::format(
            "line {}: no file has the ID \"{}\": add it to the fileSec, or correct the FILEID",
            pointer.line(), printable(id)));
        continue;
      }
      page.files.push_back(file->second);
      index.pages_of_files.emplace(file->second, number);
    }
    index.divisions[division.attribute("ID")] = {{number}};
    for (const XmlElement& part : division.all("div"))
      index.divisions[part.attribute("ID")] = index.areas_in(part);
  }
  index.divisions.erase("");
}

void read_links(const XmlElement& root, MetsIndex& index) {
  const auto id_in = [](const XmlElement& element, std::string_view attribute) {
    return std::string(trim(element.attribute(attribute), "#"));
  };
  for (const XmlElement& section : root.children("structLink")) {
    for (const XmlElement& link : section.children("smLink"))
      index.links[id_in(link, "from")].push_back(id_in(link, "to"));
    for (const XmlElement& group : section.children("smLinkGrp")) {
      const std::vector<XmlElement> ends = group.children("smLocatorLink");
      for (std::size_t i = 1; i < ends.size(); ++i)
        index.links[id_in(ends[0], "href")].push_back(id_in(ends[i], "href"));
    }
  }
  index.links.erase("");
}

}  // namespace

Mets read_mets(std::string_view xml) {
  const XmlDocument document(xml);
  const XmlElement root = mets_element_of(document);
  Mets mets{.is_microfilm_reel = root.attribute("TYPE").ends_with("microfilmReel"),
            .label = root.attribute("LABEL")};
  MetsIndex index;
  const std::vector<XmlElement> descriptions = root.children("dmdSec");
  for (const XmlElement& section : descriptions)
    index.descriptions.emplace(section.attribute("ID"), section);
  for (const XmlElement& section : root.children("fileSec")) {
    for (const XmlElement& group : section.children("fileGrp"))
      read_file_group(group, "", index, mets);
  }
  const std::vector<XmlElement> maps = root.children("structMap");
  const auto [page_map, pages] = find_pages(maps);
  read_pages(pages, index, mets);
  read_links(root, index);

  // A map that has the pages themselves may also have the chapters around them.
  auto logical = std::ranges::find_if(maps, [&](const XmlElement& map) {
    const std::vector<XmlElement> top = map.children("div");
    return equal_ignoring_case(map.attribute("TYPE"), "logical") && !top.empty() &&
           type_of_division(top[0]) != "directory";
  });
  const auto with_pages = maps.begin() + static_cast<std::ptrdiff_t>(page_map);
  if (logical == maps.end() && !mets.has_items) logical = pages.empty() ? maps.begin() : with_pages;
  if (logical != maps.end() && !logical->children("div").empty())
    read_logical_map(logical->children("div").front(), index, logical == with_pages, mets);

  for (const XmlElement& top :
       pages.empty() ? std::vector<XmlElement>{} : with_pages->children("div"))
    add_missing(mets.fields, index.fields_of(top));
  // Some programs link no division to a description. The first is then the book's.
  const bool may_be_of_a_part = descriptions.size() > 1 && logical != with_pages;
  if (!descriptions.empty() && !may_be_of_a_part && !mets.has_items &&
      mets.part == DeliveredBook::Part::whole && mets.fields.empty())
    mets.fields = read_descriptive_section(descriptions.front());
  for (const XmlElement& section : root.children("amdSec")) {
    if (!section.children("rightsMD").empty() || !section.children("digiprovMD").empty())
      add_missing(mets.fields, read_administrative_section(section));
  }
  return mets;
}

}  // namespace platen::indexer
