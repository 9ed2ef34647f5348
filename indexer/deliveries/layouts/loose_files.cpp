#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/describing/sheets.hpp"
#include "indexer/deliveries/forms/forms.hpp"
#include "indexer/deliveries/layouts/layouts.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::BookKind;
using Pages = std::vector<DeliveredPage>;

/// With more PDFs beside them, images are not compared with any.
constexpr std::size_t most_whole_pdfs = 3;

/// The files of one folder and of its parts.
struct LooseGroup {
  std::string owner;
  std::string prefix;
  TreeFiles images;
  TreeFiles containers;  ///< ZIPs, PDFs and TIFFs of several pages.
};

std::string_view folder_of_page(const DeliveredPage& page) {
  return store::folder_of(page.master.path);
}

/// Whether a file without an image's extension holds one.
bool holds_image(DeliveryContext& context, const TreeFile& file) {
  bool is_image = false;
  if (file.zip_length == 0)
    context.reader.failure_of(file.path,
                              [&] { is_image = context.reader.library().is_image(file.path); });
  return is_image;
}

std::vector<LooseGroup> loose_groups_in(DeliveryContext& context, const Findings& found) {
  const std::set<std::string_view> paged(context.task->paged_tiffs.begin(),
                                         context.task->paged_tiffs.end());
  std::map<std::pair<std::string, std::string>, LooseGroup> by_owner;
  for (const std::string& folder : context.files.folders_below(found.root)) {
    const auto [owner, prefix] = found.owner_of(context.files, folder);
    for (TreeFile* file : context.files.in(folder)) {
      if (!file->is_free() || !may_be_or_hold_pages(file->path)) continue;
      if (!may_hold_pages(file->path) && !holds_image(context, *file)) continue;
      LooseGroup& group =
          by_owner.try_emplace({owner, name_key(prefix)}, LooseGroup{owner, prefix}).first->second;
      const bool is_container = store::is_named_as_zip(file->path) || is_named_as_pdf(file->path) ||
                                paged.contains(file->path);
      (is_container ? group.containers : group.images).push_back(file);
    }
  }
  std::vector<LooseGroup> groups;
  groups.reserve(by_owner.size());
  for (auto& [key, group] : by_owner) groups.push_back(std::move(group));
  return groups;
}

/// The images, and the PDFs that are named like one of them.
TreeFiles possible_forms_in(const LooseGroup& group) {
  TreeFiles files = group.images;
  if (group.containers.empty()) return files;
  std::set<std::string> names;
  for (const TreeFile* image : group.images) names.insert(page_name_of(image->path).key);
  std::ranges::copy_if(group.containers, std::back_inserter(files), [&](const TreeFile* file) {
    return file->zip_length == 0 && is_named_as_pdf(file->path) &&
           names.contains(page_name_of(file->path).key);
  });
  return files;
}

std::string pattern_of(const DeliveredPage& page) {
  std::string pattern = stem_key(page.master.path);
  std::erase_if(pattern, is_digit);
  return pattern;
}

/// Sister folders make one book if they fill each other's gaps. The first list is the main book's.
/// Each other is a folder whose images are named otherwise, or are mostly not what their names say.
std::vector<Pages> divided_by_folder(Pages pages) {
  std::map<std::string, Pages> by_folder;
  for (const DeliveredPage& page : pages)
    by_folder[std::string(folder_of_page(page))].push_back(page);
  const auto main = std::ranges::min_element(by_folder, {}, [](const auto& each) {
    const Grade grade = grade_of_file(each.second.front().master);
    return std::tuple(grade >= Grade::copy, -std::ssize(each.second), grade);
  });
  std::set<std::string> patterns;
  std::set<std::string> names;
  for (const DeliveredPage& page : main->second) {
    patterns.insert(pattern_of(page));
    names.insert(page_name_of(page.master.path).key);
  }
  std::vector<Pages> books(1);
  for (auto& [folder, own] : by_folder) {
    const auto clashes = std::ranges::count_if(own, [&](const DeliveredPage& page) {
      return names.contains(page_name_of(page.master.path).key);
    });
    const bool fits =
        patterns.contains(pattern_of(own.front())) && 2 * clashes <= std::ssize(main->second);
    if (folder == main->first || fits) continue;
    std::erase_if(pages, [&](const DeliveredPage& page) { return folder_of_page(page) == folder; });
    books.push_back(std::move(own));
  }
  books.front() = std::move(pages);
  return books;
}

class LooseReader {
 public:
  LooseReader(DeliveryContext& context, Findings& found)
      : context_(&context), found_(&found), sheets_(context) {}

  void read(const LooseGroup& group, bool is_only_group) {
    std::vector<store::Problem> remarks;
    Pages pages = pages_among(*context_, possible_forms_in(group), remarks);
    const std::size_t first = found_->books.size();
    if (!pages.empty() && are_objects(group, pages)) {
      for (DeliveredPage& page : pages) add_object(std::move(page));
    } else if (!pages.empty()) {
      add_books(group, is_only_group, std::move(pages));
    }
    if (first < found_->books.size())
      add_some(context_->task->is_audit, found_->books[first].remarks, remarks);
    for (TreeFile* file : group.containers) {
      if (file->is_free() && file->zip_length == 0) add_container(*file);
    }
  }

 private:
  bool are_objects(const LooseGroup& group, const Pages& pages) {
    bool is_in_doubt = false;
    for (const std::string_view folder :
         {folder_of_page(pages.front()), std::string_view(group.owner)}) {
      for (const TreeFile* file : context_->files.tomls(folder, "book")) {
        const auto toml = context_->reader.toml(*file);
        if (toml->value && !toml->value->objects.empty()) return toml->value->objects == "files";
        is_in_doubt |= !toml->value;
      }
    }
    std::size_t with_rows = 0;
    for (const DeliveredPage& page : pages) {
      const SheetRows rows = sheets_.rows_for(page.master.path, &page);
      with_rows += rows.names_an_image ? 1 : 0;
      is_in_doubt |= !rows.unread_files.empty();
    }
    // A slip in a file must not bind the objects into a book.
    const auto is_known = [&](const DeliveredPage& page) {
      const auto known = context_->known.find(page.master.path);
      return known != context_->known.end() && known->second->kind == BookKind::image;
    };
    return 2 * with_rows >= pages.size() || (is_in_doubt && std::ranges::any_of(pages, is_known));
  }

  void add_object(DeliveredPage page) {
    DeliveredBook& object = found_->books.emplace_back(
        DeliveredBook{page.master.path, BookKind::image, "single object"});
    object.name = store::stem_of(store::name_of(object.path));
    object.has_loose_pages = !found_->is_in_zip;
    object.pages.push_back(std::move(page));
  }

  void add_container(TreeFile& file) {
    DeliveredBook book{file.path, BookKind::tiff, "TIFF"};
    if (is_named_as_pdf(file.path)) book = {file.path, BookKind::pdf, "PDF"};
    if (store::is_named_as_zip(file.path)) book = {file.path, BookKind::zip, "ZIP"};
    book.name = item_name(store::stem_of(store::name_of(file.path)));
    book.pages.push_back({file});
    file.is_used = true;
    found_->books.push_back(std::move(book));
  }

  /// Whether the folder above herbal_tif/ is the book, and not its collection.
  [[nodiscard]] bool is_owner_the_book(const LooseGroup& group, bool is_only_group,
                                       std::string_view folder) const {
    if (found_->shares_root && group.owner == found_->root) return false;
    if (group.prefix.empty()) return true;
    const bool is_archive_item =
        std::ranges::any_of(std::array{"_meta.xml", "_scandata.xml"}, [&](const char* ending) {
          return context_->files.named(group.owner, group.prefix + ending);
        });
    const bool is_process_folder = store::folder_of(folder) != group.owner;
    return is_only_group && !is_archive_item &&
           (is_process_folder || context_->files.is_bag(group.owner) ||
            name_key(store::name_of(group.owner)).starts_with(name_key(group.prefix)));
  }

  void add_books(const LooseGroup& group, bool is_only_group, Pages all) {
    const std::string name = name_at(context_->files, group.owner);
    std::vector<Pages> lists = divided_by_folder(std::move(all));
    for (Pages& pages : lists) {
      const std::string folder(folder_of_page(pages.front()));
      const bool is_main = &pages == lists.data();
      DeliveredBook book{group.owner, BookKind::folder, std::string(plain_layout), name};
      const bool is_whole = is_main && is_owner_the_book(group, is_only_group, folder);
      // A process folder is named by a number alone.
      if (!group.prefix.empty() && (!is_whole || std::ranges::all_of(name, is_digit)))
        book.name = group.prefix;
      if (!is_whole || found_->has_book_at(book.path)) book.path = folder;
      if (book.path != group.owner && (!is_main || found_->has_book_at(group.owner)))
        book.name = trim(fmt::format("{} ({})", book.name, store::name_of(folder)));
      if (!is_main) {
        book.remarks.push_back({folder,
                                "its images are not plainly forms of those in the folder "
                                "beside it, so they are a book of their own"});
      }
      // What no folder is left for keeps the path of its first image.
      if (found_->has_book_at(book.path)) book.path = pages.front().master.path;
      book.has_loose_pages = !found_->is_in_zip;
      book.pages = std::move(pages);
      if (is_main) adopt_pdfs(group, book);
      found_->books.push_back(std::move(book));
    }
  }

  void adopt_pdfs(const LooseGroup& group, DeliveredBook& book) {
    TreeFiles pdfs;
    std::ranges::copy_if(group.containers, std::back_inserter(pdfs), [](const TreeFile* file) {
      return file->is_free() && is_named_as_pdf(file->path);
    });
    if (pdfs.size() > most_whole_pdfs || book.pages.size() < 2) return;
    for (TreeFile* pdf : pdfs) adopt_whole_pdf(*context_, book, *pdf, false);
  }

  DeliveryContext* context_;
  Findings* found_;
  Sheets sheets_;
};

}  // namespace

void add_layout(DeliveredBook& book, std::string_view layout) {
  if (contains(book.layout, layout)) return;
  book.layout = book.layout == plain_layout ? std::string(layout)
                                            : fmt::format("{}, {}", layout, book.layout);
}

std::string name_at(const FileTree& files, std::string_view folder) {
  for (; !folder.empty(); folder = store::folder_of(folder)) {
    const auto role = role_of_folder(store::name_of(folder));
    const bool is_role = role && !role->is_doubtful;
    if (is_role && !role->prefix.empty()) return role->prefix;
    if (!is_role && !files.is_wrapper(folder)) break;
  }
  const std::string_view name = store::name_of(folder);
  return std::string(store::is_named_as_zip(name) ? store::stem_of(name) : name);
}

void read_loose_files(DeliveryContext& context, Findings& found) {
  const std::vector<LooseGroup> groups = loose_groups_in(context, found);
  std::map<std::string_view, int> with_images;
  for (const LooseGroup& group : groups) with_images[group.owner] += group.images.empty() ? 0 : 1;
  LooseReader reader(context, found);
  for (const LooseGroup& group : groups) reader.read(group, with_images[group.owner] == 1);
}

}  // namespace platen::indexer
