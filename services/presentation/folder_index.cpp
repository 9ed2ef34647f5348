#include "services/presentation/folder_index.hpp"

#include <set>

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/library/names.hpp"
#include "support/concurrency/lane.hpp"

namespace platen::services {

FolderIndex FolderIndex::of(const store::Snapshot& catalogue, const std::string& path) {
  FolderIndex index;
  std::set<std::string> folders;
  const std::size_t start = path.empty() ? 0 : path.size() + 1;
  store::each_book_in(catalogue, path, [&](const store::Book& book) {
    Lane::checkpoint();
    const std::string& own = book.source.path;
    // The folder's own images are a book of the folder above, unless there is none above.
    if ((own == path && !path.empty()) || store::tally_of(catalogue, book.id).pages == 0)
      return true;
    const auto slash = own.find('/', start);
    if (slash == std::string::npos) {
      index.entries.push_back({"", book.source.description.title, book.id});
    } else if (const std::string folder = own.substr(0, slash); folders.insert(folder).second) {
      index.entries.push_back({folder, store::composed(store::name_of(folder)), book.id});
    }
    return true;
  });
  return index;
}

std::size_t FolderIndex::bytes() const {
  std::size_t sum = entries.capacity() * sizeof(Entry);
  for (const Entry& entry : entries)
    sum += entry.folder.size() + entry.label.size() + entry.first_book.size();
  return sum;
}

}  // namespace platen::services
