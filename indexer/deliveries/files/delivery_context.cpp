#include "indexer/deliveries/files/delivery_context.hpp"

#include <algorithm>
#include <set>

#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/deliveries/files/page_count.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {

DeliveryContext::DeliveryContext(const InventoryTask& of_task, WorkerTools& tools)
    : task(&of_task), files(of_task.delivery), reader(tools, of_task.refused) {
  for (const KnownBook& book : of_task.known) known.emplace(book.path, &book);
}

std::vector<store::Problem> DeliveryContext::add_members_of(const TreeFile& zip) {
  std::vector<store::Problem> problems;
  if (!files.folders_below(zip.path).empty()) return problems;
  const auto archive = reader.opener().zip_of(reader.open(zip));
  check_page_count(*archive);
  auto members = archive->members();
  std::ranges::stable_sort(members, natural_less, &ZipArchive::Member::name);
  std::set<std::string_view> names;
  for (const ZipArchive::Member& member : members) {
    TreeFile file{{zip.path + '/' + member.name, zip.stamp, zip.path.size()}, member.size};
    if (!member.refusal.empty()) {
      problems.push_back({file.path, member.refusal});
    } else if (!names.insert(member.name).second) {
      problems.push_back({file.path, "the ZIP has a second member of this name"});
    } else {
      if (std::ranges::any_of(split(member.name, '/'), store::is_passed_over))
        file.reason = "it is a hidden or system file";
      files.add(std::move(file));
    }
  }
  return problems;
}

void DeliveryContext::pass_over(TreeFile& file, std::string_view reason) const {
  const auto is_published = [&](std::string_view path) {
    const auto book = known.find(path);
    return book != known.end() && !book->second->is_without_pages;
  };
  const std::string_view holder = file.zip_length > 0
                                      ? std::string_view(file.path).substr(0, file.zip_length)
                                      : store::folder_of(file.path);
  // A METS that lists a book's pages has published none of the other files.
  const bool is_in_book = is_published(holder) && !contains(known.at(holder)->layout, "METS");
  if (file.is_free() && !is_published(file.path) && !is_in_book) file.reason = reason;
}

std::pair<std::string, std::string> Findings::owner_of(const FileTree& files,
                                                       std::string_view folder) const {
  std::string prefix;
  for (; folder.size() > root.size(); folder = store::folder_of(folder)) {
    if (std::ranges::count(parallel_folders, folder) > 0) {
      folder = parallel_folders.front();
      break;
    }
    if (files.is_wrapper(folder)) continue;
    const auto role = role_of_folder(store::name_of(folder));
    if (!role) break;
    if (!role->prefix.empty()) prefix = role->prefix;
    // As herbal_ocr/ belongs to herbal/.
    std::string sister = store::join_path(store::folder_of(folder), role->prefix);
    if (!role->prefix.empty() && !files.in(sister).empty() && !role_of_folder(role->prefix))
      return {std::move(sister), ""};
  }
  // As in images/scans_tif.
  const auto role = role_of_folder(prefix);
  return {std::string(folder), role && role->prefix.empty() ? "" : prefix};
}

bool Findings::has_book_at(std::string_view path) const {
  return std::ranges::count(books, path, &DeliveredBook::path) > 0;
}

std::vector<store::Problem> problems_of(const std::string& file,
                                        const std::vector<std::string>& complaints) {
  std::vector<store::Problem> problems;
  problems.reserve(complaints.size());
  for (const std::string& complaint : complaints) problems.push_back({file, complaint});
  return problems;
}

void add_some(bool is_audit, std::vector<store::Problem>& to,
              std::vector<store::Problem> problems) {
  constexpr std::size_t most = 10;
  if (!is_audit && problems.size() > most + 1) {
    problems[most].cause += fmt::format(". So it is with {} more, which platen check lists",
                                        problems.size() - most - 1);
    problems.resize(most + 1);
  }
  std::ranges::move(problems, std::back_inserter(to));
}

}  // namespace platen::indexer
