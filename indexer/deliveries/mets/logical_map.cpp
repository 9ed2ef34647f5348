#include "indexer/deliveries/mets/logical_map.hpp"

#include <algorithm>
#include <set>

#include "indexer/description/catalogue_record.hpp"
#include "indexer/description/page_list.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using Areas = std::vector<Mets::Area>;
namespace field = store::field;

constexpr int deepest_entry = 32;
constexpr std::size_t most_entries = 20'000;
constexpr std::size_t most_areas = 1'000'000;

bool is_one_of(std::string_view word, std::string_view list) {
  return std::ranges::count(split(list, ' '), word) > 0;
}

bool is_issue_type(std::string_view type) {
  return type.ends_with("issue");
}

bool is_multi_volume_type(std::string_view type) {
  return type.starts_with("multivolume") || type.starts_with("multipart");
}

/// Whether the division only leads down to the one that is the book.
bool is_above_book(const XmlElement& division) {
  const std::vector<XmlElement> inside = division.children("div");
  if (inside.size() != 1 || is_page_division(inside[0])) return false;
  const std::string type = type_of_division(division);
  const std::string inner = type_of_division(inside[0]);
  const auto is_period = [](std::string_view name) {
    return name.ends_with("year") || name.ends_with("month") || name.ends_with("day");
  };
  if (type.empty()) return division.attribute("DMDID").empty() || is_issue_type(inner);
  return !division.children("mptr").empty() || is_period(type) || is_multi_volume_type(type) ||
         is_issue_type(inner) ||
         (is_one_of(type, "newspaper periodical") &&
          (inner.ends_with("volume") || is_period(inner)));
}

/// "Title page" for title_page and TitlePage.
std::string in_words(std::string_view type) {
  std::string words;
  for (std::size_t i = 0; i < type.size(); ++i) {
    const bool starts_word = i > 0 && type[i] != to_lower(type[i]) && type[i - 1] >= 'a';
    if (starts_word) words += ' ';
    words += type[i] == '_' ? ' ' : to_lower(type[i]);
  }
  return to_upper(words.substr(0, 1)) + words.substr(std::min<std::size_t>(1, words.size()));
}

std::string first_value(const store::DescriptionFields& fields, std::string_view name) {
  const auto found = std::ranges::find(fields, name, &store::DescriptionField::name);
  return found == fields.end() || found->values.empty() ? "" : found->values.front().text;
}

void add_label_as(std::string_view name, const XmlElement& division,
                  store::DescriptionFields& fields) {
  std::string label = division.attribute("LABEL");
  if (!label.empty() && !contains(label, "PLACEHOLDER"))
    add_missing(fields, {text_field(name, std::move(label))});
}

/// Whole pages come once and in order, and not at all if a part of them is named.
void tidy(Areas& areas) {
  std::set<std::size_t> seen;
  for (const Mets::Area& area : areas) {
    if (!area.is_whole_page()) seen.insert(area.page);
  }
  if (seen.empty()) std::ranges::stable_sort(areas, {}, &Mets::Area::page);
  std::erase_if(areas, [&](const Mets::Area& area) {
    return area.is_whole_page() && !seen.insert(area.page).second;
  });
}

class EntryReader {
 public:
  EntryReader(const MetsIndex& index, bool has_pages_inside, Mets& mets)
      : index_(&index), has_pages_inside_(has_pages_inside), mets_(&mets) {}

  /// Returns what the division covers.
  Areas read(const XmlElement& division, int depth) {
    Areas areas = own_areas(division);
    if (has_pages_inside_ && is_page_division(division)) return areas;
    const std::size_t place = mets_->entries.size();
    std::optional<Mets::Entry> entry = entry_for(division, depth);
    if (entry) mets_->entries.push_back(std::move(*entry));
    if (mets_->entries.size() > most_entries)
      fail(Fault::damaged_file, "line {}: its logical map has more than {} entries",
           division.line(), most_entries);
    for (const XmlElement& inner : division.children("div"))
      std::ranges::move(read(inner, depth + (entry ? 1 : 0)), std::back_inserter(areas));
    tidy(areas);
    count(division, areas.size());
    if (!entry) return areas;
    if (areas.empty()) {
      mets_->entries.resize(place);
    } else {
      mets_->entries[place].areas = areas;
      type_pages(division, areas);
    }
    return areas;
  }

 private:
  void count(const XmlElement& division, std::size_t areas) {
    areas_ += areas;
    if (areas_ > most_areas)
      fail(Fault::damaged_file, "line {}: its logical map names more than {} pages and areas",
           division.line(), most_areas);
  }

  Areas own_areas(const XmlElement& division) {
    Areas areas = index_->areas_in(division);
    const auto links = index_->links.find(division.attribute("ID"));
    if (links == index_->links.end()) return areas;
    for (const std::string& id : links->second) {
      const auto linked = index_->divisions.find(id);
      if (linked == index_->divisions.end()) continue;
      count(division, linked->second.size());
      areas.insert(areas.end(), linked->second.begin(), linked->second.end());
    }
    return areas;
  }

  [[nodiscard]] std::optional<Mets::Entry> entry_for(const XmlElement& division, int depth) const {
    const std::string type = type_of_division(division);
    // docWorks marks the parts of an article, down to each paragraph.
    const bool is_markup = is_one_of(
        type,
        "content body bodycontent paragraph text textblock heading headline title subtitle "
        "overline "
        "author caption image footnote motto titlesection publishingstmt main front back");
    const bool is_inside_page = !division.all("area").empty();
    if (is_markup && (is_inside_page || division.attribute("LABEL").empty())) return std::nullopt;
    if (depth >= deepest_entry) return std::nullopt;

    Mets::Entry entry{division.attribute("LABEL"), in_words(division.attribute("TYPE"))};
    entry.depth = depth;
    if (is_issue_type(type)) entry.kind = store::BoundaryKind::issue;
    if (type.starts_with("advert")) entry.kind = store::BoundaryKind::advertisement;
    if (entry.title.empty() || entry.kind == store::BoundaryKind::issue) {
      const store::DescriptionFields fields = index_->fields_of(division);
      if (entry.title.empty()) entry.title = first_value(fields, field::title);
      const std::string date = first_value(fields, field::date);
      if (entry.kind == store::BoundaryKind::issue && !contains(entry.title, date))
        entry.title += (entry.title.empty() ? "" : ", ") + date;
    }
    const bool is_piece = entry.kind != store::BoundaryKind::article ||
                          is_one_of(type, "article chapter section supplement");
    if (is_inside_page && !is_piece && (entry.title.empty() || depth > 0)) return std::nullopt;
    // In brackets, as cataloguers mark a title that they have supplied.
    if (entry.title.empty() && entry.type.empty()) return std::nullopt;
    if (entry.title.empty()) entry.title = '[' + entry.type + ']';
    return entry;
  }

  /// A cover or a colour chart is an entry of the logical map, and only there is it named so.
  void type_pages(const XmlElement& division, const Areas& areas) const {
    const std::string type = page_type_named(division.attribute("TYPE"));
    const bool is_of_pages = type == "cover" || type == "title" || type == store::target_type;
    if (!is_of_pages || areas.size() > 2) return;
    for (const Mets::Area& area : areas) {
      std::string& own = mets_->pages[area.page].type;
      if (area.is_whole_page() && own.empty()) own = type;
      if (type == "title") return;  // Its back is no title page.
    }
  }

  const MetsIndex* index_;
  bool has_pages_inside_;
  Mets* mets_;
  std::size_t areas_ = 0;
};

void read_anchor(const XmlElement& top, const MetsIndex& index, Mets& mets) {
  mets.work = index.fields_of(top);
  add_label_as(field::title, top, mets.work);
  for (const XmlElement& division : top.all("div")) {
    for (const XmlElement& pointer : division.children("mptr")) {
      mets.volumes.push_back({pointer.attribute("href"), division.attribute("LABEL"),
                              division.attribute("ORDER"), pointer.line()});
      std::string& order = mets.volumes.back().order;
      if (order.empty()) order = std::to_string(mets.volumes.size());
    }
  }
}

}  // namespace

void read_logical_map(const XmlElement& top, const MetsIndex& index, bool has_pages_inside,
                      Mets& mets) {
  mets.is_of_multi_volume_work = is_multi_volume_type(type_of_division(top));
  if (mets.pages.empty()) {
    read_anchor(top, index, mets);
    return;
  }
  std::vector<XmlElement> way{top};
  while (is_above_book(way.back())) way.push_back(way.back().children("div").front());
  const XmlElement book = way.back();
  way.pop_back();

  mets.fields = index.fields_of(book);
  for (const XmlElement& section : index.descriptions_of(book))
    add_missing(mets.work, read_host_of(section));
  for (const XmlElement& division : way) {
    const std::vector<XmlElement> pointers = division.children("mptr");
    for (const XmlElement& pointer : pointers) mets.anchors.push_back(pointer.attribute("href"));
    if (&division == way.data() && (!pointers.empty() || mets.is_of_multi_volume_work)) {
      store::DescriptionFields work = index.fields_of(division);
      add_label_as(field::title, division, work);
      add_missing(work, mets.work);
      mets.work = std::move(work);
    } else if (pointers.empty()) {
      add_missing(mets.fields, index.fields_of(division));
    }
    // Kitodo has an issue's date only as the label of its day.
    if (const std::string day = division.attribute("ORDERLABEL"); day.size() == 10) {
      store::DescriptionFields dated = fields_of_dated_name(day);
      add_missing(dated, mets.fields);
      mets.fields = std::move(dated);
    }
  }

  const std::string type = type_of_division(book);
  if (!mets.anchors.empty() || mets.is_of_multi_volume_work)
    mets.part = DeliveredBook::Part::volume;
  if (is_issue_type(type)) mets.part = DeliveredBook::Part::issue;
  // The label of such a part is mostly its number alone.
  const bool is_of_known_work =
      !mets.anchors.empty() || (is_issue_type(type) && !mets.work.empty());
  add_label_as(is_of_known_work ? field::volume : field::title, book, mets.fields);

  EntryReader reader(index, has_pages_inside, mets);
  for (const XmlElement& division : book.children("div")) reader.read(division, 0);
}

}  // namespace platen::indexer
