#include "indexer/deliveries/forms/forms.hpp"

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <unordered_map>

#include "indexer/deliveries/forms/likeness.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {
namespace {

/// Of two runs of files with the same names, only two pairs are decoded if there are more than
/// this.
constexpr std::size_t most_pairs_unsampled = 4;

std::vector<std::size_t> sample_of(std::size_t count) {
  if (count > most_pairs_unsampled) return {count / 3, count - 2};
  std::vector<std::size_t> all(count);
  std::iota(all.begin(), all.end(), 0);
  return all;
}

PictureSource picture_in(const LibraryFile& file) {
  return {&file, is_named_as_pdf(file.path) ? 1 : 0};
}

std::size_t pages_in_pdf(FileReader& reader, const LibraryFile& pdf) {
  std::size_t count = 0;
  reader.failure_of(pdf.path,
                    [&] { count = reader.opener().pdf_of(reader.open(pdf))->pages.size(); });
  return count;
}

/// The leaves that the catalogue has, by the files of their masters and forms as those were then.
class KnownForms {
 public:
  explicit KnownForms(const InventoryTask& task) {
    for (const KnownBook& book : task.known) {
      for (const store::Leaf& leaf : book.leaves) {
        leaves_.emplace(key_of(leaf.scan.source, leaf.scan.stamp), &leaf);
        for (const auto& [source, stamp] : leaf.forms)
          leaves_.emplace(key_of(source, stamp), &leaf);
      }
    }
  }

  [[nodiscard]] const store::Leaf* leaf_of(const LibraryFile& file, int number) const {
    const auto found = leaves_.find(key_of(file.source(number), file.stamp));
    return found == leaves_.end() ? nullptr : found->second;
  }

 private:
  static std::string key_of(const store::PageSource& source, const FileStamp& stamp) {
    return stamp.text() + source.text();
  }

  std::unordered_map<std::string, const store::Leaf*> leaves_;
};

struct Candidate {
  TreeFile* file;
  std::string run;  ///< The same for files that differ only in their page's name.
  Grade grade;
  bool is_same_page = false;  ///< As the first of its group.
  std::optional<Size> size;
};

/// The files of one name, the likeliest master first.
using Namesakes = std::vector<Candidate>;

std::vector<Namesakes> by_name(const TreeFiles& files) {
  std::map<std::string, Namesakes> groups;
  for (TreeFile* file : files) {
    const PageName name = page_name_of(file->path);
    groups[name.key].push_back(
        {file, store::join_path(store::folder_of(file->path), name.variant), Grade::unknown});
  }
  std::vector<Namesakes> all;
  all.reserve(groups.size());
  for (auto& [key, group] : groups) {
    for (Candidate& each : group)
      each.grade = group.size() > 1 ? grade_of_file(*each.file) : Grade::unknown;
    std::ranges::stable_sort(group, {}, [](const Candidate& each) {
      return std::tuple(each.file->size == 0, is_named_as_pdf(each.file->path), each.grade,
                        rank_of_format(each.file->path));
    });
    group.front().is_same_page = true;
    all.push_back(std::move(group));
  }
  return all;
}

/// True if the catalogue has these very files as one page. Its master is then put first.
bool is_known_as_one(const KnownForms& known, Namesakes& group) {
  const auto leaf_of = [&](const Candidate& each) {
    return known.leaf_of(*each.file, picture_in(*each.file).number);
  };
  const store::Leaf* leaf = leaf_of(group.front());
  if (leaf == nullptr || std::ranges::count(group, leaf, leaf_of) != std::ssize(group))
    return false;
  std::ranges::stable_partition(
      group, [&](const Candidate& each) { return each.file->source() == leaf->scan.source; });
  for (Candidate& each : group) each.is_same_page = true;
  return true;
}

using Pair = std::pair<Candidate*, Candidate*>;

/// Compares the shapes of all pairs. If a sample also looks alike, the numbers of the two runs are
/// in step, and the other pairs need not be decoded.
void compare_runs(FileReader& reader, std::vector<Pair> pairs) {
  const std::size_t count = pairs.size();
  std::erase_if(pairs, [&](const Pair& pair) {
    for (Candidate* each : {pair.first, pair.second}) {
      const bool is_one_picture =
          !is_named_as_pdf(each->file->path) || pages_in_pdf(reader, *each->file) == 1;
      if (!each->size && is_one_picture)
        each->size = size_of_picture(reader, picture_in(*each->file));
    }
    return !pair.first->size || !pair.second->size ||
           !have_same_shape(*pair.first->size, *pair.second->size);
  });
  std::map<std::size_t, bool> verdicts;
  const auto is_alike = [&](std::size_t i) {
    const auto [verdict, is_new] = verdicts.try_emplace(i);
    if (is_new)
      verdict->second =
          look_alike(reader, picture_in(*pairs[i].first->file), picture_in(*pairs[i].second->file));
    return verdict->second;
  };
  const bool are_in_step =
      pairs.size() == count && std::ranges::all_of(sample_of(pairs.size()), is_alike);
  for (std::size_t i = 0; i < pairs.size(); ++i)
    pairs[i].second->is_same_page = are_in_step || is_alike(i);
}

/// Such a one may be cut square, so it is not compared.
bool is_plain_thumbnail(const TreeFile& file, const TreeFile& master) {
  return grade_of_file(file) == Grade::thumbnail && 2 * file.size <= master.size;
}

void compare_all(DeliveryContext& context, std::vector<Namesakes>& groups) {
  if (std::ranges::all_of(groups, [](const Namesakes& group) { return group.size() == 1; })) return;
  const KnownForms known(*context.task);
  std::map<std::pair<std::string, std::string>, std::vector<Pair>> by_runs;
  for (Namesakes& group : groups) {
    if (group.size() == 1 || is_known_as_one(known, group)) continue;
    Candidate& first = group.front();
    std::set<std::string_view> runs{first.run};
    for (Candidate& other : std::span(group).subspan(1)) {
      if (!runs.insert(other.run).second) continue;  // As 1.jpg and 01.jpg.
      other.is_same_page = is_plain_thumbnail(*other.file, *first.file);
      if (!other.is_same_page) by_runs[{first.run, other.run}].emplace_back(&first, &other);
    }
  }
  for (auto& [runs, pairs] : by_runs) compare_runs(context.reader, std::move(pairs));
}

/// Names can mislead, so a much larger image is preferred.
void put_largest_first(Namesakes& group) {
  for (Candidate& other : group) {
    const Pixels area = group.front().size.value_or(Size{}).area();
    if (other.is_same_page && area > 0 && !is_named_as_pdf(other.file->path) &&
        4 * other.size.value_or(Size{}).area() > 5 * area)
      std::swap(group.front(), other);
  }
}

store::Problem remark_on(const LibraryFile& file, const LibraryFile& namesake) {
  return {file.path, fmt::format("it is named like {}, but does not plainly show the same page, "
                                 "so both are kept",
                                 namesake.path)};
}

}  // namespace

Grade grade_of_file(const LibraryFile& file) {
  const Grade own = page_name_of(file.path).grade;
  const auto role = role_of_folder(store::name_of(store::folder_of(file.path)));
  return own == Grade::unknown && role ? role->grade : own;
}

int rank_of_format(std::string_view path) {
  const std::string extension = store::extension_of(path);
  if (extension.ends_with("tif") || extension == "tiff" || extension == "btf") return 0;
  if (extension == "png" || extension == "bmp") return 2;
  if (extension == "jpg" || extension.starts_with("jpe")) return 3;
  return extension.starts_with('j') ? 1 : 4;
}

void add_form(DeliveredPage& page, TreeFile& file) {
  page.forms.push_back({file.source(picture_in(file).number), file.stamp});
  file.is_used = true;
}

std::vector<DeliveredPage> pages_among(DeliveryContext& context, const TreeFiles& files,
                                       std::vector<store::Problem>& remarks) {
  std::vector<Namesakes> groups = by_name(files);
  compare_all(context, groups);
  std::vector<DeliveredPage> pages;
  for (Namesakes& group : groups) {
    put_largest_first(group);
    const std::size_t place = pages.size();
    for (const Candidate& each : group) {
      if (each.is_same_page && place < pages.size()) {
        add_form(pages[place], *each.file);
        continue;
      }
      if (!is_named_as_pdf(each.file->path)) {
        pages.push_back({*each.file});
        each.file->is_used = true;
      }
      if (each.run != group.front().run)
        remarks.push_back(remark_on(*each.file, *group.front().file));
    }
  }
  std::ranges::stable_sort(pages, natural_less, [](const DeliveredPage& page) {
    return store::name_of(page.master.path);
  });
  return pages;
}

void adopt_copies(DeliveryContext& context,
                  const std::vector<std::pair<DeliveredPage*, TreeFile*>>& copies,
                  std::vector<store::Problem>& remarks) {
  const KnownForms known(*context.task);
  std::vector<Namesakes> groups;
  groups.reserve(copies.size());
  std::vector<Pair> pairs;
  for (const auto& [page, copy] : copies) {
    TreeFile* master = context.files.at(page->master.path);
    Namesakes& both = groups.emplace_back(Namesakes{{master}, {copy}});
    const store::Leaf* leaf = known.leaf_of(*master, picture_in(*master).number);
    both[1].is_same_page =
        is_plain_thumbnail(*copy, *master) ||
        (leaf != nullptr && leaf == known.leaf_of(*copy, picture_in(*copy).number));
    if (!both[1].is_same_page) pairs.emplace_back(both.data(), &both[1]);
  }
  compare_runs(context.reader, std::move(pairs));
  for (std::size_t i = 0; i < copies.size(); ++i) {
    if (groups[i][1].is_same_page) {
      add_form(*copies[i].first, *copies[i].second);
    } else {
      remarks.push_back(remark_on(*copies[i].second, copies[i].first->master));
    }
  }
}

void adopt_whole_pdf(DeliveryContext& context, DeliveredBook& book, TreeFile& pdf,
                     bool is_declared) {
  std::vector<DeliveredPage>& pages = book.pages;
  const KnownForms known(*context.task);
  const auto is_known = [&](const DeliveredPage& page) {
    const store::Leaf* leaf = known.leaf_of(page.master, 0);
    return leaf != nullptr &&
           leaf == known.leaf_of(pdf, static_cast<int>(&page - pages.data()) + 1);
  };
  const auto is_alike = [&](std::size_t i) {
    return look_alike(context.reader, {&pages[i].master}, {&pdf, static_cast<int>(i) + 1});
  };
  if (pdf.zip_length > 0 || pages.empty()) return;
  if (!std::ranges::all_of(pages, is_known)) {
    const std::size_t count = pages_in_pdf(context.reader, pdf);
    if (count != pages.size() && !is_declared) return;
    if (count != pages.size() ||
        !(is_declared || std::ranges::all_of(sample_of(count), is_alike))) {
      book.remarks.push_back({pdf.path,
                              "it may be a copy of this book, but its pages are not "
                              "plainly the same, so both are kept"});
      return;
    }
  }
  int number = 0;
  for (DeliveredPage& page : pages) page.forms.push_back({pdf.source(++number), pdf.stamp});
  pdf.is_used = true;
}

}  // namespace platen::indexer
