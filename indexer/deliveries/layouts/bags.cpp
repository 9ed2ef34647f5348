#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/layouts/bag_manifest.hpp"
#include "indexer/deliveries/layouts/layouts.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

/// A link may lead in a circle.
constexpr int deepest_payload = 32;

/// The files of a bag by their paths in it, with accents in one form.
using BagFiles = std::map<std::string, LibraryFile>;

class BagCheck {
 public:
  BagCheck(DeliveryContext& context, Findings& found, std::string bag)
      : context_(&context),
        found_(&found),
        bag_(std::move(bag)),
        start_(store::join_path(bag_, "")) {}

  void run() {
    TreeFiles manifests;
    for (TreeFile* file : context_->files.in(bag_)) {
      const std::string name = to_lower(store::name_of(file->path));
      const bool is_manifest = name.ends_with(".txt") &&
                               (name.starts_with("manifest-") || name.starts_with("tagmanifest-"));
      if (is_manifest) manifests.push_back(file);
      file->is_used |=
          is_manifest || name == "bagit.txt" || name == "bag-info.txt" || name == "fetch.txt";
    }
    if (context_->files.named(bag_, "bagit.txt") == nullptr)
      report("bagit.txt", "this file of the bag is missing: copy the bag again");
    if (std::ranges::all_of(manifests, is_tag_manifest))
      report("bagit.txt",
             "the bag has no manifest, such as manifest-sha256.txt: make the bag again");
    if (found_->is_in_zip) {
      list_members();
    } else {
      list_folder(bag_, 0);
    }
    bool is_first = true;
    for (const TreeFile* manifest : manifests)
      check(*manifest, !is_tag_manifest(manifest) && std::exchange(is_first, false));
  }

 private:
  static bool is_tag_manifest(const TreeFile* file) {
    return to_lower(store::name_of(file->path)).starts_with("tag");
  }

  void report(std::string_view name, std::string cause) {
    found_->problems.push_back({start_ + std::string(name), std::move(cause)});
  }

  void note(const LibraryFile& file) {
    files_.emplace(store::composed(file.path.substr(start_.size())), file);
  }

  void list_members() {
    for (const std::string& folder : context_->files.folders_below(bag_)) {
      for (const TreeFile* file : context_->files.in(folder)) note(*file);
    }
  }

  /// Its sub-folders may be deliveries of their own, so the library is asked.
  void list_folder(const std::string& folder, int depth) {
    context_->reader.tools().announce(folder);
    store::Library::Contents contents;
    try {
      contents = context_->reader.library().examine(folder);
    } catch (const Error& error) {
      // The walk through the library has reported a folder that cannot be read.
      if (context_->reader.library().traits().has_outages && is_transient(error)) throw;
    }
    for (const auto& [name, stamp] : contents.files) note({store::join_path(folder, name), stamp});
    for (const std::string& name : contents.folders) {
      if (depth < deepest_payload) list_folder(store::join_path(folder, name), depth + 1);
    }
  }

  /// One manifest is enough to tell what is missing, and what is too much.
  void check(const TreeFile& file, bool tells_completeness) {
    if (!tells_completeness && !context_->task->compares_checksums) return;
    BagManifest manifest;
    if (auto cause = context_->reader.failure_of(
            file.path, [&] { manifest = read_bag_manifest(context_->reader.text_of(file)); })) {
      found_->problems.push_back({file.path, *cause + ": make the bag again"});
      return;
    }
    const std::string stem = stem_key(file.path);
    const bool has_fetch_list = context_->files.named(bag_, "fetch.txt") != nullptr;
    std::vector<store::Problem> problems = problems_of(file.path, manifest.complaints);
    BagFiles unlisted = tells_completeness ? files_ : BagFiles{};
    for (const auto& [number, checksum, path] : manifest.lines) {
      const auto present = files_.find(store::composed(path));
      if (present != files_.end()) {
        unlisted.erase(present->first);
        if (context_->task->compares_checksums)
          context_->checksums.push_back({present->second, stem.substr(stem.find('-') + 1), checksum,
                                         fmt::format("line {} of {}", number, file.path)});
      } else if (tells_completeness &&
                 std::ranges::none_of(split(path, '/'), store::is_passed_over)) {
        problems.push_back(
            {file.path,
             fmt::format("line {}: {} is missing: {}", number, printable(path),
                         has_fetch_list ? "fetch what fetch.txt lists, which Platen never does"
                                        : "copy the bag again")});
      }
    }
    for (const auto& [path, extra] : unlisted) {
      if (path.starts_with("data/") &&
          std::ranges::none_of(split(path, '/'), store::is_passed_over))
        problems.push_back(
            {file.path, fmt::format("it does not list {}: remove that file, or make the bag again",
                                    printable(path))});
    }
    add_some(context_->task->is_audit, found_->problems, std::move(problems));
  }

  DeliveryContext* context_;
  Findings* found_;
  std::string bag_;
  std::string start_;
  BagFiles files_;
};

/// A deed of gift is kept in the bag's metadata/, or in Archivematica's submissionDocumentation/.
bool holds_paperwork(const FileTree& files, std::string_view folder) {
  for (; !folder.empty(); folder = store::folder_of(folder)) {
    const std::string name = to_lower(store::name_of(folder));
    if (name == "submissiondocumentation" ||
        (name == "metadata" && files.is_bag(store::folder_of(folder))))
      return true;
  }
  return false;
}

}  // namespace

void read_bags(DeliveryContext& context, Findings& found) {
  for (const std::string& folder : context.files.folders_below(found.root)) {
    const bool is_own = std::ranges::any_of(bag_markers, [&](std::string_view name) {
      const TreeFile* marker = context.files.named(folder, name);
      return marker != nullptr && !marker->is_above;
    });
    if (is_own) BagCheck(context, found, folder).run();
    const bool is_beside_payload =
        is_own && !context.files.in(store::join_path(folder, "data")).empty();
    if (!is_beside_payload && !holds_paperwork(context.files, folder)) continue;
    for (TreeFile* file : context.files.in(folder)) {
      if (may_hold_pages(file->path))
        context.pass_over(*file, "it documents the delivery, and is no part of it");
    }
  }
}

}  // namespace platen::indexer
