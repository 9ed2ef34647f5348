// Which files may hold which page's text, told by their names. Their content decides later.

#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/deliveries/layouts/layouts.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {
namespace {

/// What precedes its ending, if the file is named as the text of a whole book.
std::optional<std::string> book_name_in(std::string_view path) {
  const std::string name = name_key(store::name_of(path));
  for (const std::string_view ending : {"_hocr.html", "_djvu.xml", "_hocr.htm"}) {
    if (name.ends_with(ending)) return name.substr(0, name.size() - ending.size());
  }
  return std::nullopt;
}

/// No stem starts with a slash, so this is never taken for one.
std::string without_zeros(std::string_view stem) {
  return '/' + natural_key(stem);
}

/// "p1.alto.xml" may be the text of "p1.alto.tif" or of "p1.tif", and so may "p1_ocr.txt" and
/// "p01.txt".
std::array<std::string, 4> page_stems_for(std::string_view path) {
  const std::string stem = stem_key(path);
  const auto role = role_of_folder(stem);
  return {stem, std::string(store::stem_of(stem)),
          role && !role->is_for_images ? role->prefix : stem, without_zeros(stem)};
}

bool is_container(const DeliveredBook& book) {
  return book.pages.size() == 1 && book.pages.front().master.path == book.path &&
         book.kind != store::BookKind::image && book.kind != store::BookKind::folder;
}

class TextMatcher {
 public:
  TextMatcher(DeliveryContext& context, Findings& found) : context_(&context), found_(&found) {
    for (DeliveredBook& book : found.books) {
      if (is_container(book)) {
        containers_.emplace(item_name(stem_key(book.path)), &book);
        continue;
      }
      for (DeliveredPage& page : book.pages) add(book, page);
    }
  }

  void offer(TreeFile& file) {
    if (!offer_to_pages(file)) offer_to_books(file);
  }

 private:
  using Owner = std::pair<std::string, std::string>;

  const Owner& owner_of(std::string_view path) {
    const auto [known, is_new] = owners_.try_emplace(std::string(store::folder_of(path)));
    if (is_new) {
      known->second = found_->owner_of(context_->files, known->first);
      known->second.second = name_key(known->second.second);
    }
    return known->second;
  }

  void add(DeliveredBook& book, DeliveredPage& page) {
    const Owner& owner = owner_of(page.master.path);
    if (book.kind != store::BookKind::image) books_.emplace(owner, &book);
    auto& by_stem = pages_[owner];
    std::set<std::string> stems{stem_key(page.master.path),
                                without_zeros(stem_key(page.master.path))};
    for (const store::Form& form : page.forms) {
      if (form.source.number == 0) stems.insert(stem_key(form.source.text()));
    }
    for (const std::string& stem : stems) by_stem.emplace(stem, &page);
  }

  /// The owners whose pages a text in this place may belong to, the nearest first.
  std::vector<Owner> owners_around(const TreeFile& file) {
    const auto& [own, prefix] = owner_of(file.path);
    for (std::string_view folder = own; lies_in(folder, found_->root);
         folder = store::folder_of(folder)) {
      for (const Owner& owner : {Owner(folder, prefix), Owner(folder, "")}) {
        if (pages_.contains(owner)) return {owner};
      }
      if (folder.empty()) break;
    }
    std::vector<Owner> all;
    all.reserve(pages_.size());
    for (const auto& [owner, pages] : pages_) all.push_back(owner);
    return all;
  }

  bool offer_to_pages(TreeFile& file) {
    const std::vector<Owner> owners = owners_around(file);
    for (const std::string& stem : page_stems_for(file.path)) {
      std::vector<DeliveredPage*> named;
      std::size_t with_such_pages = 0;
      for (const Owner& owner : owners) {
        const auto [first, last] = pages_[owner].equal_range(stem);
        with_such_pages += first != last ? 1 : 0;
        for (auto each = first; each != last; ++each) named.push_back(each->second);
      }
      if (with_such_pages != 1) continue;
      for (DeliveredPage* page : named) page->texts.push_back(file);
      return file.is_used = true;
    }
    return false;
  }

  void offer_to_books(TreeFile& file) {
    const auto whole = book_name_in(file.path);
    if (!whole && store::extension_of(file.path) != "hocr") return;
    std::vector<DeliveredBook*> books;
    for (auto [each, end] = containers_.equal_range(whole.value_or(stem_key(file.path)));
         each != end; ++each)
      books.push_back(each->second);
    if (books.empty() && whole) {
      const Owner named{owner_of(file.path).first, *whole};
      const std::vector<Owner> owners =
          books_.contains(named) ? std::vector{named} : owners_around(file);
      // A ZIP's folders are bound into one book.
      if ((owners.size() == 1 || (found_->is_in_zip && !owners.empty())) &&
          books_.contains(owners[0]))
        books.push_back(books_[owners[0]]);
    }
    for (DeliveredBook* book : books) book->book_texts.push_back(file);
    file.is_used = !books.empty();
  }

  DeliveryContext* context_;
  Findings* found_;
  std::map<std::string, Owner> owners_;                                ///< By folder.
  std::map<Owner, std::multimap<std::string, DeliveredPage*>> pages_;  ///< Then by their stems.
  std::map<Owner, DeliveredBook*> books_;
  std::multimap<std::string, DeliveredBook*> containers_;  ///< By their names.
};

}  // namespace

void attach_text_files(DeliveryContext& context, Findings& found) {
  TreeFiles texts = context.files.free_below(found.root);
  std::erase_if(texts, [](const TreeFile* file) { return !may_hold_text(file->path); });
  if (!found.is_in_zip) std::ranges::sort(texts, {}, &TreeFile::path);
  texts.insert(texts.end(), found.texts_outside.begin(), found.texts_outside.end());
  if (texts.empty()) return;
  TextMatcher matcher(context, found);
  for (TreeFile* file : texts) matcher.offer(*file);
}

}  // namespace platen::indexer
