#include <algorithm>
#include <array>

#include "indexer/description/field_values.hpp"
#include "indexer/description/record_formats.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// The names of the usual rulesets, as `bare_name` spells them, by the field that they give.
constexpr auto ruleset_names = std::to_array<std::pair<std::string_view, std::string_view>>({
    {store::field::place, "placeofpublication"},
    {store::field::publisher, "publishername publisher"},
    {store::field::language, "doclanguage language"},
    {store::field::shelfmark, "shelfmarksource shelfmark shelflocator"},
    {store::field::subject, "subject subjecttopic subjectgeographic keyword"},
    {store::field::summary, "abstract summary"},
    {store::field::identifier, "catalogiddigital"},
    {store::field::doi, "doi"},
    {store::field::ark, "ark"},
    {store::field::rights, "useandreproductionlicense license"},
});

/// A record's values by their names.
class NamedValues {
 public:
  /// Those that Goobi marks with `anchorId` are the host's.
  NamedValues(const XmlElement& list, bool is_of_host) {
    for (const XmlElement& entry : list.children()) {
      if ((entry.attribute("anchorId") == "true") != is_of_host) continue;
      entries_.emplace_back(bare_name(entry.attribute("name")), entry);
    }
  }

  [[nodiscard]] const auto& entries() const { return entries_; }

  /// The text under the first of these names that has one.
  [[nodiscard]] std::string first(std::string_view names) const {
    for (const std::string_view wanted : split(names, ' ')) {
      for (const auto& [name, entry] : entries_) {
        if (name == wanted && entry.children().empty() && !entry.text().empty())
          return entry.text();
      }
    }
    return "";
  }

 private:
  std::vector<std::pair<std::string, XmlElement>> entries_;
};

/// PICA puts an @ before the first word that counts in sorting.
std::string without_sorting_mark(std::string title) {
  const std::size_t mark = title.find('@');
  if (mark < 8 && (mark == 0 || title[mark - 1] == ' ' || title[mark - 1] == '\''))
    title.erase(mark, 1);
  return title;
}

/// A person's parts are elements of their own, or named values in a group.
std::string named_person(const XmlElement& person) {
  if (person.children().empty()) return person.text();
  const auto part = [&](std::string_view ending) {
    for (const XmlElement& child : person.children()) {
      const std::string name = child.attribute("name");
      if (bare_name(name.empty() ? child.name() : name).ends_with(ending)) return child.text();
    }
    return std::string();
  };
  const std::string name = joined_by(", ", part("lastname"), part("firstname"));
  return name.empty() ? joined_by(", ", part("mainname"), part("displayname")) : name;
}

void add_named_value(const std::string& name, const XmlElement& entry, RecordFields& fields) {
  if (is_creator_role(name)) {
    fields.add(store::field::author, named_person(entry));
  } else if (!entry.children().empty()) {
    for (const XmlElement& inner : entry.children("metadata")) {
      const std::string inner_name = bare_name(inner.attribute("name"));
      if (is_among(inner_name, "subjecttopic shelflocator"))
        add_named_value(inner_name, inner, fields);
    }
  } else if (name == "sizesourceprint") {
    fields.add_free("Extent", entry.text());
  } else if (name == "directionrtl" && entry.text() == "true") {
    fields.add(store::field::viewing_direction, "right-to-left");
  } else {
    for (const auto& [field, names] : ruleset_names) {
      if (is_among(name, names)) fields.add(field, entry.text());
    }
  }
}

}  // namespace

void add_named_values(const XmlElement& list, RecordFields& fields) {
  const NamedValues values(list, false);
  if (const std::string title = values.first("titledocmain maintitle title"); !title.empty()) {
    fields.add(store::field::title,
               joined_by(": ", without_sorting_mark(title), values.first("titledocsub1 subtitle")));
  }
  fields.add(store::field::date, values.first("dateissued issuedate"));
  fields.add(store::field::date, values.first("publicationyear publicationdate dateoforigin"));
  if (const std::string start = values.first("publicationstart"); !start.empty())
    fields.add(store::field::date, start + "\u2013" + values.first("publicationend"));
  // What has a day is an issue, and its running number is not a volume's.
  if (fields.is_of_one_day()) {
    fields.add_free("Issue", values.first("partnumber issuename currentno"));
  } else {
    fields.add_volume(values.first("currentno volumenumber"), values.first("currentnosorting"));
  }
  for (const auto& [name, entry] : values.entries()) add_named_value(name, entry, fields);
}

void add_named_host(const XmlElement& list, RecordFields& fields) {
  fields.add(store::field::title, NamedValues(list, false).first("titlenewspaper"));
  fields.add(store::field::identifier, NamedValues(list, true).first("catalogiddigital"));
}

}  // namespace platen::indexer
