#include "indexer/deliveries/describing/companions.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/description/access_files.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::BookKind;

void add_once(std::vector<LibraryFile>& files, const TreeFiles& more) {
  for (TreeFile* file : more) {
    file->is_used = true;
    if (std::ranges::count(files, file->path, &LibraryFile::path) == 0) files.push_back(*file);
  }
}

void offer(LibraryFile& slot, TreeFile* file) {
  if (slot || file == nullptr) return;
  slot = *file;
  file->is_used = true;
}

class CompanionFinder {
 public:
  CompanionFinder(const FileTree& files, const Findings& found) : files_(&files), found_(&found) {
    for (const DeliveredBook& book : found.books) {
      ++books_in_[owner_of(book)];
      if (book.kind == BookKind::folder && owner_of(book) != book.path) ++books_in_[book.path];
    }
  }

  void add_to(DeliveredBook& book) {
    const std::string owner = owner_of(book);
    const bool is_file = !is_folder(book);
    const std::string_view name = store::name_of(book.path);
    if (book.kind == BookKind::image) {
      offer(book.archive_meta, only(owner, "_meta.xml"));
    } else if (is_file) {
      const std::string_view stem = store::stem_of(name);
      look_beside(book, store::folder_of(book.path), {stem, name, item_name(stem)});
      // An item of several books has one description for them all.
      if (item_name(stem) != stem)
        offer(book.archive_meta, only(store::folder_of(book.path), "_meta.xml"));
      if (books_in_[owner] == 1 && (!found_->shares_root || owner != found_->root)) {
        look_inside(book, store::folder_of(book.path));
        look_inside(book, owner);
      }
    } else {
      const std::string_view images = store::folder_of(book.pages.front().master.path);
      if (images != book.path && lies_in(images, book.path)) look_inside(book, images);
      look_inside(book, book.path);
      if (book.path != owner) look_beside(book, store::folder_of(book.path), {name, book.name});
    }
    add_access_files(book);
  }

 private:
  /// Seen from inside, a ZIP is a folder.
  [[nodiscard]] bool is_folder(const DeliveredBook& book) const {
    return book.kind == BookKind::folder &&
           (book.path == found_->root || files_->at(book.path) == nullptr);
  }

  [[nodiscard]] std::string owner_of(const DeliveredBook& book) const {
    return found_->owner_of(*files_, is_folder(book) ? book.path : store::folder_of(book.path))
        .first;
  }

  /// The one file with this ending; null if there are several.
  TreeFile* only(std::string_view folder, std::string_view ending) {
    const auto [known, is_new] = only_.try_emplace({std::string(folder), ending});
    if (!is_new) return known->second;
    TreeFiles found;
    std::ranges::copy_if(files_->in(folder), std::back_inserter(found), [&](const TreeFile* file) {
      return !file->is_above && to_lower(file->path).ends_with(ending);
    });
    return known->second = found.size() == 1 ? found.front() : nullptr;
  }

  /// The same, unless a ZIP or PDF has its name.
  TreeFile* only_unclaimed(std::string_view folder, std::string_view ending) {
    TreeFile* file = only(folder, ending);
    if (file == nullptr) return nullptr;
    const std::string item = file->path.substr(0, file->path.size() - ending.size());
    return std::ranges::any_of(std::array{"_jp2.zip", ".zip", ".pdf"},
                               [&](const char* book) {
                                 const TreeFile* other = files_->at(item + book);
                                 return other != nullptr &&
                                        std::ranges::count(found_->books, other->path,
                                                           &DeliveredBook::path) > 0;
                               })
               ? nullptr
               : file;
  }

  void offer_page_list(DeliveredBook& book, std::string_view folder, std::string_view stem) const {
    for (const std::string_view extension : sheet_extensions)
      offer(book.page_list, files_->named(folder, fmt::format("{}.{}", stem, extension)));
  }

  void look_beside(DeliveredBook& book, std::string_view folder,
                   std::initializer_list<std::string_view> names) const {
    for (const std::string_view name : names) {
      const TreeFiles tomls = files_->tomls(folder, name_key(name));
      // Beside book.pdf, book.toml is that book's own.
      if (book.tomls.empty() && !tomls.empty()) add_once(book.tomls, {tomls.front()});
      offer(book.archive_meta, files_->named(folder, fmt::format("{}_meta.xml", name)));
      offer(book.scandata, files_->named(folder, fmt::format("{}_scandata.xml", name)));
      offer_page_list(book, folder, fmt::format("{}.pages", name));
    }
  }

  /// For a book that has the folder to itself.
  void look_inside(DeliveredBook& book, std::string_view folder) {
    if (const TreeFiles tomls = files_->tomls(folder, "book"); !tomls.empty())
      add_once(book.tomls, {tomls.front()});
    offer(book.archive_meta, only_unclaimed(folder, "_meta.xml"));
    offer(book.scandata, only_unclaimed(folder, "_scandata.xml"));
    offer(book.scandata, files_->named(folder, "scandata.xml"));
    offer(book.hathi_meta, files_->named(folder, "meta.yml"));
    offer_page_list(book, folder, "pages");
  }

  void add_access_files(DeliveredBook& book) const {
    std::set<std::string, std::less<>> places;
    const auto add_for = [&](const store::PageSource& source) {
      const std::string_view folder = store::folder_of(source.file);
      const bool is_container = !source.member.empty() || source.number > 0 ||
                                (source.file == book.path && book.kind != BookKind::image);
      const std::string_view place = is_container ? source.file : folder;
      if (places.emplace(place).second) {
        for (const auto& [holder, key] :
             is_container ? access_files_of_container(place) : access_files_of_folder(place))
          add_once(book.access_files, files_->tomls(holder, key));
      }
      if (is_container || !files_->has_tomls(folder)) return;
      for (const std::string& key : toml_keys_of_image(store::name_of(source.file)))
        add_once(book.page_tomls, files_->tomls(folder, key));
    };
    for (const DeliveredPage& page : book.pages) {
      add_for(page.master.source(is_named_as_pdf(page.master.path) ? 1 : 0));
      for (const store::Form& form : page.forms) add_for(form.source);
    }
    if (book.pages.size() == 1 && book.tomls.empty() && !book.page_tomls.empty())
      book.tomls.push_back(book.page_tomls.front());
  }

  const FileTree* files_;
  const Findings* found_;
  std::map<std::string, int> books_in_;  ///< By their owners.
  std::map<std::pair<std::string, std::string_view>, TreeFile*> only_;
};

}  // namespace

void add_companions(const DeliveryContext& context, Findings& found) {
  CompanionFinder finder(context.files, found);
  for (DeliveredBook& book : found.books) finder.add_to(book);
}

}  // namespace platen::indexer
