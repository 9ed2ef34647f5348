#include "indexer/deliveries/layouts/mets_pages.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/forms/forms.hpp"
#include "indexer/deliveries/forms/likeness.hpp"
#include "indexer/deliveries/mets/file_locator.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// A page is given no more text files than this, since each is opened.
constexpr std::size_t most_texts_a_page = 8;

bool shows_a_page(const TreeFile& file) {
  return may_be_image(file.path) || (is_named_as_pdf(file.path) && file.zip_length == 0);
}

bool is_named_as_text(std::string_view path) {
  return std::ranges::count(split("xml alto hocr html htm xhtml txt", ' '),
                            store::extension_of(path)) > 0;
}

/// The files that are other versions of a page's by their GROUPID, which is of use only where it
/// names one file of each kind.
std::multimap<std::string_view, std::size_t> versions_by_group(const Mets& mets) {
  std::multimap<std::string_view, std::size_t> versions;
  std::set<std::pair<std::string_view, std::string_view>> seen;
  for (std::size_t i = 0; i < mets.files.size(); ++i) {
    const Mets::File& file = mets.files[i];
    if (file.group.empty()) continue;
    if (!seen.emplace(file.group, file.use).second) return {};
    versions.emplace(file.group, i);
  }
  return versions;
}

class PageTaker {
 public:
  PageTaker(DeliveryContext& context, const LocatedMets& located, DeliveredBook& book)
      : context_(&context), located_(&located), mets_(located.mets), book_(&book) {}

  std::vector<const Mets::Page*> run() {
    std::vector<const Mets::Page*> taken;
    std::vector<std::size_t> places;  // For each of the METS's pages: its index in the book.
    std::vector<store::Problem> lacking;
    for (const Mets::Page& page : mets_->pages)
      listed_.insert(page.files.begin(), page.files.end());
    for (const Mets::Page& page : mets_->pages) {
      const bool has_image = take(page);
      places.push_back(has_image ? taken.size() : SIZE_MAX);
      if (has_image) taken.push_back(&page);
      if (!has_image && !mets_->has_items) lacking.push_back(problem_of(page));
    }
    add_some(context_->task->is_audit, book_->problems, std::move(lacking));
    report_missing_files(places);
    for (const Mets::Entry& entry : mets_->entries) add_entry(entry, places);
    return taken;
  }

 private:
  [[nodiscard]] std::vector<std::size_t> files_of(const Mets::Page& page) const {
    std::vector<std::size_t> all = page.files;
    for (const std::size_t own : page.files) {
      for (auto [each, end] = versions_.equal_range(mets_->files[own].group); each != end; ++each) {
        if (mets_->has_items || !listed_.contains(each->second)) all.push_back(each->second);
      }
    }
    std::set<const TreeFile*> seen{nullptr};
    std::erase_if(all, [&](std::size_t i) { return !seen.insert(located_->files[i]).second; });
    return all;
  }

  bool take(const Mets::Page& page) {
    std::vector<std::size_t> images;
    std::vector<std::size_t> texts;
    for (const std::size_t i : files_of(page)) {
      const TreeFile& file = *located_->files[i];
      if (shows_a_page(file) && !file.is_used) images.push_back(i);
      if (is_named_as_text(file.path)) texts.push_back(i);
    }
    // In an archival package, a PDF is a book of its own.
    if (mets_->has_items)
      std::erase_if(images,
                    [&](std::size_t i) { return is_named_as_pdf(located_->files[i]->path); });
    if (images.empty()) return false;
    if (images.size() > 1) put_best_first(images);
    TreeFile& master = *located_->files[images.front()];
    master.is_used = true;
    DeliveredPage& taken =
        book_->pages.emplace_back(DeliveredPage{master, {}, {}, page.label, page.type});
    for (const std::size_t i : std::span(images).subspan(1)) add_form(taken, *located_->files[i]);
    // Corrected text is preferred, and then the last stage of an OCR workflow.
    std::ranges::sort(texts, {}, [&](std::size_t i) {
      const std::string use = to_lower(mets_->files[i].use);
      return std::pair(!contains(use, "-gt") && !use.starts_with("gt"), ~i);
    });
    for (const std::size_t i : texts) {
      TreeFile& text = *located_->files[i];
      if (taken.texts.size() == most_texts_a_page) {
        text.reason = "it is an early stage of its page's OCR";
      } else {
        text.is_used = true;
        taken.texts.push_back(text);
      }
    }
    return true;
  }

  [[nodiscard]] Grade grade_of_version(std::size_t i) const {
    const Grade of_group = grade_of(mets_->files[i].use);
    const Grade of_file = grade_of_file(*located_->files[i]);
    return of_group == Grade::unknown || of_file == Grade::thumbnail ? of_file : of_group;
  }

  /// The names of file groups differ from house to house, so one image of each is measured.
  void put_best_first(std::vector<std::size_t>& images) {
    const auto is_unfit = [&](std::size_t i) {
      const TreeFile& file = *located_->files[i];
      return file.size == 0 || is_named_as_pdf(file.path) ||
             grade_of_version(i) >= Grade::processed;
    };
    const bool has_choice = std::ranges::count_if(images, std::not_fn(is_unfit)) > 1;
    Pixels largest = 0;
    for (const std::size_t i : images) {
      if (!has_choice || is_unfit(i)) continue;
      const auto [area, is_new] = areas_.try_emplace(mets_->files[i].use);
      if (is_new)
        area->second =
            size_of_picture(context_->reader, {located_->files[i]}).value_or(Size{}).area();
      largest = std::max(largest, area->second);
      if (area->second == 0) areas_.erase(area);
    }
    std::ranges::stable_sort(images, {}, [&](std::size_t i) {
      const TreeFile& file = *located_->files[i];
      const auto measured = areas_.find(mets_->files[i].use);
      const Pixels area = measured == areas_.end() ? 0 : measured->second;
      return std::tuple(file.size == 0, is_unfit(i), 5 * area >= 4 * largest ? 0 : largest - area,
                        grade_of_version(i), rank_of_format(file.path), ~file.size);
    });
  }

  [[nodiscard]] store::Problem problem_of(const Mets::Page& page) const {
    if (const TreeFiles images = located_->images_of(page); !images.empty()) {
      return {located_->file->path,
              fmt::format("line {}: {} is already another page's image: correct the reference",
                          page.line, images.front()->path)};
    }
    const auto named = std::ranges::find_if(page.files, [&](std::size_t i) {
      return !mets_->files[i].href.empty() && !is_named_as_text(mets_->files[i].href);
    });
    if (named == page.files.end())
      return {
          located_->file->path,
          fmt::format("line {}: this page has no image: name one, or remove the page", page.line)};
    return missing(mets_->files[*named]);
  }

  [[nodiscard]] store::Problem missing(const Mets::File& file) const {
    const bool is_local =
        local_path_of(file.href, store::folder_of(located_->file->path)).has_value();
    return {located_->file->path,
            fmt::format(
                "line {}: {} is {}: put the file into the book's folder, or correct the reference",
                file.line, printable(file.href),
                is_local ? "missing" : "not in the book's folder, and nothing else is read")};
  }

  /// A group of which no file is here has been left out on purpose, as masters often are.
  void report_missing_files(const std::vector<std::size_t>& places) {
    std::set<std::string_view> present;
    for (std::size_t i = 0; i < mets_->files.size(); ++i) {
      if (located_->files[i] != nullptr) present.insert(mets_->files[i].use);
    }
    std::vector<store::Problem> problems;
    std::set<std::string_view> absent;
    for (std::size_t page = 0; page < places.size(); ++page) {
      for (const std::size_t i : mets_->pages[page].files) {
        const Mets::File& file = mets_->files[i];
        if (located_->files[i] != nullptr || places[page] == SIZE_MAX ||
            !local_path_of(file.href, store::folder_of(located_->file->path)))
          continue;
        if (present.contains(file.use)) {
          problems.push_back(missing(file));
        } else if (absent.insert(file.use).second) {
          book_->remarks.push_back(
              {located_->file->path,
               fmt::format("no file of its group \"{}\" is here", printable(file.use))});
        }
      }
    }
    add_some(context_->task->is_audit, book_->problems, std::move(problems));
  }

  void add_entry(const Mets::Entry& entry, const std::vector<std::size_t>& places) {
    DeliveredEntry added{entry.title, entry.kind, entry.depth,
                         fmt::format("{} lists it", store::name_of(located_->file->path))};
    if (!entry.type.empty()) added.evidence += " as " + to_lower(entry.type);
    for (const Mets::Area& area : entry.areas) {
      if (places[area.page] == SIZE_MAX) continue;
      const TreeFile* alto = area.alto == Mets::no_file ? nullptr : located_->files[area.alto];
      added.areas.push_back({places[area.page], area.pixels,
                             alto ? static_cast<const LibraryFile&>(*alto) : LibraryFile{},
                             area.first_id, area.last_id});
    }
    // The entries inside it have none of its pages either.
    if (!added.areas.empty()) book_->contents.push_back(std::move(added));
  }

  DeliveryContext* context_;
  const LocatedMets* located_;
  const Mets* mets_;
  DeliveredBook* book_;
  std::multimap<std::string_view, std::size_t> versions_ = versions_by_group(*mets_);
  std::set<std::size_t> listed_;         ///< The files that pages point to.
  std::map<std::string, Pixels> areas_;  ///< That of one image of each file group.
};

}  // namespace

LocatedMets::LocatedMets(const FileTree& tree, const TreeFile& of_file, const Mets& of_mets,
                         const TreeFiles& candidates)
    : file(&of_file), mets(&of_mets) {
  const FileLocator locator(tree, of_file, candidates);
  files.reserve(of_mets.files.size());
  for (const Mets::File& listed : of_mets.files) files.push_back(locator.find(listed));
  // An export names the JPEGs on its web server, while the folder has the TIFFs.
  const std::set<const TreeFile*> taken(files.begin(), files.end());
  for (const Mets::Page& page : of_mets.pages) {
    for (const std::size_t i : page.files) {
      if (files[i] != nullptr || is_named_as_text(of_mets.files[i].href) ||
          !images_of(page).empty())
        continue;
      TreeFile* other = locator.find_other_format(of_mets.files[i]);
      if (!taken.contains(other)) files[i] = other;
    }
  }
}

TreeFiles LocatedMets::images_of(const Mets::Page& page) const {
  TreeFiles images;
  for (const std::size_t i : page.files) {
    if (files[i] != nullptr && shows_a_page(*files[i])) images.push_back(files[i]);
  }
  return images;
}

bool LocatedMets::has_images() const {
  return std::ranges::any_of(mets->pages,
                             [&](const Mets::Page& page) { return !images_of(page).empty(); });
}

std::vector<const Mets::Page*> take_pages(DeliveryContext& context, const LocatedMets& located,
                                          DeliveredBook& book) {
  return PageTaker(context, located, book).run();
}

}  // namespace platen::indexer
