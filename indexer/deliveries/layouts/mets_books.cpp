#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/forms/forms.hpp"
#include "indexer/deliveries/layouts/layouts.hpp"
#include "indexer/deliveries/layouts/mets_anchors.hpp"
#include "indexer/deliveries/layouts/mets_pages.hpp"
#include "indexer/deliveries/layouts/unlisted_images.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/markup.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

constexpr std::string_view mets_layout = "METS";

/// The XML files whose names do not show them to be something else, the likeliest METS first.
TreeFiles possible_mets_files(const FileTree& files, const Findings& found) {
  const TreeFiles all = files.free_below(found.root);
  TreeFiles candidates;
  std::ranges::copy_if(all, std::back_inserter(candidates), [](const TreeFile* file) {
    if (store::extension_of(file->path) != "xml") return false;
    const std::string name = to_lower(store::name_of(file->path));
    return std::ranges::none_of(std::array{"_meta.xml", "_files.xml", "_scandata.xml", "_djvu.xml"},
                                [&](const char* ending) { return name.ends_with(ending); });
  });
  if (!std::ranges::all_of(candidates, is_named_as_mets, &TreeFile::path)) {
    std::set<std::string, std::less<>> stems;
    for (const TreeFile* file : all) {
      if (may_be_image(file->path)) stems.insert(stem_key(file->path));
    }
    std::erase_if(candidates, [&](const TreeFile* file) {
      const std::string stem = stem_key(file->path);
      return !is_named_as_mets(file->path) &&
             (stems.contains(stem) || stems.contains(store::stem_of(stem)));
    });
  }
  std::ranges::stable_sort(candidates, {}, [](const TreeFile* file) {
    return std::tuple(!is_named_as_mets(file->path), std::ranges::count(file->path, '/'),
                      file->path.size());
  });
  return candidates;
}

class MetsReader {
 public:
  MetsReader(DeliveryContext& context, Findings& found) : context_(&context), found_(&found) {}

  void run() {
    for (TreeFile* file : possible_mets_files(context_->files, *found_)) {
      if (file->is_free()) read(*file);
    }
    for (auto& [file, mets, listed, book] : read_) {
      place(*file, book);
      find_series(*context_, *file, mets, book);
      take_unlisted_images(*context_, *found_, *file, book);
      if (!mets.has_items) pass_over_images_of_no_page(*file, listed);
      found_->books.push_back(std::move(book));
    }
    if (has_broken_file_) keep_known_books();
  }

 private:
  struct Read {
    const TreeFile* file;
    Mets mets;
    TreeFiles listed;
    DeliveredBook book;
  };

  void read(TreeFile& file) {
    std::optional<Mets> mets;
    bool is_mets = is_named_as_mets(file.path) && stem_key(file.path) != "meta";
    const auto cause = context_->reader.failure_of(file.path, [&] {
      const std::string root = root_of(*context_->reader.bytes_of(file));
      is_mets = root == "mets" ||
                (root == "oai-pmh" && contains(context_->reader.text_of(file), "mets")) ||
                (is_mets && root.empty());
      if (is_mets) mets = read_mets(context_->reader.text_of(file));
    });
    if (!is_mets) return;
    if (!mets) {
      file.is_used = has_broken_file_ = true;
      found_->problems.push_back(
          {file.path,
           cause.value_or("") + ": mend it, or export it again. Its images are served meanwhile"});
    } else if (mets->pages.empty()) {
      file.reason = "it is a METS without pages, such as the anchor of a work in several volumes";
      add_some(context_->task->is_audit, found_->problems, missing_volumes(*context_, file, *mets));
    } else {
      take(file, std::move(*mets));
    }
  }

  /// HathiTrust keeps a volume's files in a ZIP beside its METS.
  TreeFile* zip_beside(const TreeFile& file) {
    const std::string_view stem = store::stem_of(store::name_of(file.path));
    for (const std::string_view name : {stem, stem.substr(0, stem.find_last_of("._-"))}) {
      TreeFile* zip =
          context_->files.named(store::folder_of(file.path), std::string(name) + ".zip");
      if (zip != nullptr && zip->is_free() && zip->zip_length == 0) return zip;
    }
    return nullptr;
  }

  void take(TreeFile& file, Mets mets) {
    DeliveredBook book{.layout = std::string(mets_layout),
                       .part = mets.part,
                       .given = with_origin(mets.fields, file.path)};
    TreeFiles candidates;
    const std::string owner = found_->owner_of(context_->files, store::folder_of(file.path)).first;
    for (const std::string& folder :
         context_->files.folders_below(found_->parallel_folders.empty() ? owner : found_->root))
      std::ranges::remove_copy_if(context_->files.in(folder), std::back_inserter(candidates),
                                  &TreeFile::is_above);
    LocatedMets located(context_->files, file, mets, candidates);
    if (TreeFile* zip = located.has_images() ? nullptr : zip_beside(file)) {
      context_->reader.failure_of(zip->path,
                                  [&] { book.problems = context_->add_members_of(*zip); });
      located = LocatedMets(context_->files, file, mets, context_->files.free_below(zip->path));
      zip->is_used = located.has_images();
    }
    note_checksums(located);
    if (mets.is_microfilm_reel) {
      pass_over_reel(file);
      return;
    }
    const std::vector<const Mets::Page*> pages = take_pages(*context_, located, book);
    file.is_used = !pages.empty();
    if (pages.empty()) {
      file.reason =
          located.has_images() ? "another METS lists the same pages" : "none of its images is here";
      if (!located.has_images() && !mets.has_items && !book.problems.empty()) {
        found_->problems.push_back(book.problems.front());
        found_->problems.back().cause +=
            fmt::format(". None of its {} pages has an image here", mets.pages.size());
      }
      return;
    }
    add_some(context_->task->is_audit, book.problems, problems_of(file.path, mets.complaints));
    if (add_items_as_objects(located, book)) return;
    if (stem_key(file.path) == "meta") add_layout(book, "Goobi or Kitodo process");
    for (TreeFile* listed : located.files) {
      if (listed != nullptr && listed->is_free() && is_named_as_pdf(listed->path) &&
          !mets.has_items)
        adopt_whole_pdf(*context_, book, *listed, true);
    }
    read_.push_back({&file, std::move(mets), std::move(located.files), std::move(book)});
  }

  /// The files of an archival package are single objects if they are described one by one.
  bool add_items_as_objects(const LocatedMets& located, DeliveredBook& book) {
    std::map<std::string, const Mets::Page*> described;
    for (const Mets::Page& item : located.mets->pages) {
      for (const std::size_t i : item.files) {
        // The original may be of a kind that only its preservation copy shows.
        if (!item.fields.empty()) described.emplace(located.mets->files[i].group, &item);
      }
    }
    if (described.empty()) return false;
    std::map<std::string_view, std::string> groups;
    for (std::size_t i = 0; i < located.files.size(); ++i) {
      if (located.files[i] != nullptr)
        groups[located.files[i]->path] = located.mets->files[i].group;
    }
    for (DeliveredPage& page : book.pages) {
      DeliveredBook object{page.master.path, store::BookKind::image, "METS, single object",
                           std::string(store::stem_of(store::name_of(page.master.path)))};
      if (const auto item = described.find(groups[page.master.path]); item != described.end())
        object.given = with_origin(item->second->fields, located.file->path);
      object.pages.push_back(std::move(page));
      found_->books.push_back(std::move(object));
    }
    std::ranges::move(book.problems, std::back_inserter(found_->problems));
    return true;
  }

  void note_checksums(const LocatedMets& located) const {
    for (std::size_t i = 0; context_->task->compares_checksums && i < located.files.size(); ++i) {
      const Mets::File& listed = located.mets->files[i];
      // A file in another format only stands in for the one that the checksum is of.
      if (located.files[i] == nullptr || listed.checksum.empty() ||
          store::extension_of(listed.href) != store::extension_of(located.files[i]->path))
        continue;
      context_->checksums.push_back(
          {*located.files[i], listed.checksum_type, to_lower(listed.checksum),
           fmt::format("line {} of {}", listed.line, located.file->path)});
    }
  }

  void pass_over_reel(TreeFile& file) const {
    file.reason = "it describes a reel of microfilm, and not an issue";
    for (TreeFile* target : context_->files.in(store::folder_of(file.path)))
      context_->pass_over(*target, "it is a technical target on a reel of microfilm");
  }

  /// Such as the regions that an OCR workflow has cut out.
  void pass_over_images_of_no_page(const TreeFile& mets, const TreeFiles& listed) const {
    for (TreeFile* file : listed) {
      if (file != nullptr && may_be_image(file->path))
        context_->pass_over(*file, "its METS lists it, but not as a page");
    }
    for (TreeFile* file : context_->files.free_below(store::folder_of(mets.path))) {
      if (may_be_image(file->path) &&
          store::name_of(store::folder_of(file->path)).starts_with("OCR-D-"))
        context_->pass_over(*file, "a step of OCR-D has made it, and it is not a page");
    }
  }

  /// The book is the folder of its METS, unless that holds other books too.
  void place(const TreeFile& file, DeliveredBook& book) const {
    const auto owner_of = [&](const TreeFile* each) {
      return found_->owner_of(context_->files, store::folder_of(each->path)).first;
    };
    const std::string owner = owner_of(&file);
    const LibraryFile& first = book.pages.front().master;
    const std::string images(store::folder_of(first.path));
    const std::string stem = stem_key(file.path);
    const bool is_named_for_itself =
        stem != "mets" && stem != "meta" && stem != name_key(store::name_of(owner));
    const bool has_neighbours = owner == found_->root && !found_->is_in_zip &&
                                (found_->shares_root || (context_->task->delivery.has_books_below &&
                                                         is_named_for_itself && images != owner));
    book.path = owner;
    book.name = name_at(context_->files, owner);
    if (!found_->is_in_zip && first.zip_length > 0) {
      book.path = first.source().file;
      book.name = name_at(context_->files, book.path);
    } else if (has_neighbours || std::ranges::count(read_, owner, [&](const Read& each) {
                                   return owner_of(each.file);
                                 }) > 1) {
      const std::string own = found_->parallel_folders.empty()
                                  ? images
                                  : found_->owner_of(context_->files, images).first;
      book.path = own == owner || found_->has_book_at(own) ? file.path : own;
      book.name = store::stem_of(store::name_of(file.path));
    }
  }

  /// A slip in a METS must not reorder or divide a book that has been read with it.
  void keep_known_books() {
    for (const KnownBook& known : context_->task->known) {
      if (!contains(known.layout, mets_layout) || !lies_in(known.path, found_->root) ||
          found_->has_book_at(known.path))
        continue;
      DeliveredBook book{known.path, known.kind, known.layout,
                         name_at(context_->files, known.path)};
      book.is_as_known = true;
      for (const store::Leaf& leaf : known.leaves) keep_page(leaf, book);
      if (!book.pages.empty()) found_->books.push_back(std::move(book));
    }
  }

  void keep_page(const store::Leaf& leaf, DeliveredBook& book) const {
    const auto take = [&](const store::PageSource& source) -> TreeFile* {
      TreeFile* zip = source.member.empty() ? nullptr : context_->files.at(source.file);
      if (zip != nullptr &&
          !context_->reader.failure_of(zip->path, [&] { context_->add_members_of(*zip); }))
        zip->is_used = true;
      TreeFile* file = context_->files.at(store::PageSource{source.file, source.member}.text());
      if (file != nullptr) file->is_used = true;
      return file;
    };
    const TreeFile* master = leaf.scan.source.number > 1 ? nullptr : take(leaf.scan.source);
    if (master == nullptr) return;
    DeliveredPage& page =
        book.pages.emplace_back(DeliveredPage{*master, {}, {}, leaf.label, leaf.type});
    for (const store::Form& form : leaf.forms) {
      if (const TreeFile* file = take(form.source))
        page.forms.push_back({form.source, file->stamp});
    }
    for (const store::TextSource& text : leaf.texts) {
      if (const TreeFile* file = text.place < 0 ? take(text.source) : nullptr)
        page.texts.push_back(*file);
    }
  }

  DeliveryContext* context_;
  Findings* found_;
  std::vector<Read> read_;
  bool has_broken_file_ = false;
};

}  // namespace

void read_mets_books(DeliveryContext& context, Findings& found) {
  MetsReader(context, found).run();
}

}  // namespace platen::indexer
