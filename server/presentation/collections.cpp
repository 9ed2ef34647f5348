#include "server/presentation/collections.hpp"

#include <set>
#include <span>

#include "store/catalogue/presentation.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using Member = iiif::Collection::Member;

constexpr std::size_t members_a_part = 100;

struct Entry {
  Member member;
  std::string first_book;
};

std::vector<Entry> entries_in(const store::Snapshot& catalogue, const std::string& path) {
  std::vector<Entry> entries;
  std::set<std::string> folders;
  const std::size_t start = path.empty() ? 0 : path.size() + 1;
  catalogue.each_book_in(path, [&](const store::Book& book) {
    const std::string& own = book.binding.path;
    // The folder's own images are a book of the folder above, unless there is none above.
    if ((own == path && !path.empty()) || catalogue.tally(book.id).pages == 0) return true;
    const auto slash = own.find('/', start);
    if (slash == std::string::npos) {
      entries.push_back({{.book_id = book.id, .label = book.binding.description.title}, book.id});
    } else if (const std::string folder = own.substr(0, slash); folders.insert(folder).second) {
      entries.push_back(
          {{.path = folder, .label = store::composed(store::name_of(folder))}, book.id});
    }
    return true;
  });
  return entries;
}

}  // namespace

iiif::Collection collection_of(const store::Snapshot& catalogue, const Gate& gate,
                               const std::string& path, std::size_t part,
                               const std::string& library_name) {
  const std::vector<Entry> entries = entries_in(catalogue, path);
  const std::size_t parts = (entries.size() + members_a_part - 1) / members_a_part;
  if ((entries.empty() && !path.empty()) || part > parts) {
    fail(Fault::not_found, "There is no such collection as \"{}\".", printable(path));
  }
  iiif::Collection collection{path, part,
                              path.empty() ? library_name : store::composed(store::name_of(path))};
  const auto add = [&](Member member, const Entry& first) {
    member.cover = store::canvas_of(catalogue.pages_of(first.first_book, 1).at(0));
    member.cover.restriction = gate.as_catalogued(catalogue.listed_book(first.first_book));
    collection.members.push_back(std::move(member));
  };
  const auto stretch = [&](std::size_t number) {
    const std::size_t first = (number - 1) * members_a_part;
    return std::span(entries).subspan(first, std::min(members_a_part, entries.size() - first));
  };
  const auto label_of = [&](std::size_t number) {
    return stretch(number).front().member.label + " – " + stretch(number).back().member.label;
  };
  if (part == 0 && parts > 1) {
    for (std::size_t number = 1; number <= parts; ++number) {
      add({.path = path, .part = number, .label = label_of(number)}, stretch(number).front());
    }
    return collection;
  }
  if (part > 0) collection.label = label_of(part);
  for (const Entry& entry : part == 0 ? std::span(entries) : stretch(part))
    add(entry.member, entry);
  return collection;
}

}  // namespace platen::server
