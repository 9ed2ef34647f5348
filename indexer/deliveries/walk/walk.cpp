#include "indexer/deliveries/walk/walk.hpp"

#include <algorithm>
#include <map>

#include "indexer/deliveries/walk/branches.hpp"
#include "indexer/deliveries/walk/parts.hpp"
#include "indexer/description/access_files.hpp"
#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {
namespace {

/// Below a METS, so many levels of sub-folders are its book's whatever their names.
constexpr int levels_below_mets = 4;
/// Of a folder with more XML files, none is taken for the anchor of the volumes below it.
constexpr std::size_t most_anchor_candidates = 8;

/// What the deliveries in a delivery's sub-folders may need of its files.
struct FilesAbove {
  FilesAbove(const Delivery& delivery, const FilesAbove* further_up) : next(further_up) {
    std::vector<LibraryFile> anchors;
    for (const LibraryFile& file : delivery.files) {
      const std::string_view name = store::name_of(file.path);
      const std::string folder(store::folder_of(file.path));
      if (auto key = toml_key_of(name)) {
        tomls.emplace(std::pair(folder, std::move(*key)), file);
      } else if (bears_on_folders_below(name)) {
        others.push_back(file);
      } else if ((folder == delivery.folder || folder == delivery.path) &&
                 store::extension_of(name) == "xml") {
        anchors.push_back(file);
      }
    }
    if (anchors.size() <= most_anchor_candidates)
      others.insert(others.end(), anchors.begin(), anchors.end());
  }

  [[nodiscard]] std::vector<LibraryFile> for_folders(
      const std::vector<WalkedFolder>& folders) const {
    std::vector<AccessFile> wanted;
    for (const WalkedFolder& folder : folders)
      std::ranges::move(access_files_of_folder(folder.path), std::back_inserter(wanted));
    std::ranges::sort(wanted);
    wanted.erase(std::ranges::unique(wanted).begin(), wanted.end());
    std::vector<LibraryFile> files;
    for (const FilesAbove* level = this; level != nullptr; level = level->next) {
      files.insert(files.end(), level->others.begin(), level->others.end());
      for (const auto& [folder, key] : wanted) {
        for (auto [each, end] = level->tomls.equal_range({folder, key}); each != end; ++each)
          files.push_back(each->second);
      }
    }
    return files;
  }

  const FilesAbove* next;
  std::multimap<std::pair<std::string, std::string>, LibraryFile> tomls;  ///< By folder and key.
  std::vector<LibraryFile> others;
};

bool has_any(const Delivery& delivery, bool (*is_wanted)(std::string_view)) {
  return std::ranges::any_of(delivery.files, is_wanted, &LibraryFile::path);
}

class LibraryWalk {
 public:
  LibraryWalk(const store::Library& library, const std::function<void(Delivery)>& visit)
      : library_(&library), visit_(&visit) {}

  BlindSpots run() && {
    Branch top{{WalkedFolder{}}};
    if (list(top.folders.front())) hand_over(gather(std::move(top), "", nullptr));
    return std::move(blind_spots_);
  }

 private:
  /// A delivery, with those in its sub-folders already handed over.
  struct Gathered {
    Delivery delivery;
    bool is_whole = false;  ///< It is a bag or has a METS, so it is neither divided nor a part.
  };

  /// False if it cannot be listed, or is one of the folders above.
  bool list(WalkedFolder& folder) {
    Lane::checkpoint();
    if (is_cut_off_ || folder.is_listed) return !is_cut_off_;
    try {
      folder.contents = library_->examine(folder.path);
    } catch (const Error& error) {
      if (error.fault() != Fault::not_found) note_failure(folder.path, error);
      return false;
    }
    auto& [files, folders, dead_links, device, stamp, passed_over] = folder.contents;
    if (std::ranges::count(folder.lineage, std::pair(device, stamp.inode)) > 0) return false;
    folder.lineage.emplace_back(device, stamp.inode);
    if (files.empty() && folders.empty() && device == folder.lineage.front().first)
      blind_spots_.empty_folders.push_back(folder.path);
    for (const std::string& name : dead_links)
      blind_spots_.dead_links.push_back(store::join_path(folder.path, name));
    std::ranges::sort(files, natural_less, &store::Library::File::name);
    std::ranges::sort(folders, natural_less);
    folder.is_listed = true;
    return true;
  }

  void note_failure(const std::string& path, const Error& error) {
    blind_spots_.unreadable.push_back({path, error.what()});
    if (path.empty() || !library_->traits().has_outages) return;
    // If the whole library is out of reach, no other folder is asked for.
    const std::string outage = library_->outage();
    is_cut_off_ = !outage.empty();
    if (is_cut_off_) blind_spots_.unreadable = {{"", outage}};
  }

  /// Adds a folder's files and its parts to `into`. For `levels` more levels, every sub-folder is a
  /// part.
  void add(const WalkedFolder& folder, bool is_top, int levels, Gathered& into,
           std::vector<WalkedFolder>& apart) {
    Delivery& delivery = into.delivery;
    const store::Library::Contents& contents = folder.contents;
    for (const auto& [name, stamp] : contents.files)
      delivery.files.push_back({store::join_path(folder.path, name), stamp});
    for (const std::string& name : contents.passed_over)
      delivery.system_files.push_back(store::join_path(folder.path, name));
    delivery.is_mounted_apart |= contents.device != folder.lineage.front().first;
    delivery.folders_changed_ns = std::max(delivery.folders_changed_ns, contents.stamp.changed_ns);

    const bool is_payload = !is_top && into.is_whole && store::name_of(folder.path) == "data";
    const bool has_xml = std::ranges::any_of(contents.files, [](const auto& file) {
      return store::extension_of(file.name) == "xml" && !bears_on_folders_below(file.name);
    });
    if (has_own_mets(folder.path, contents) || (is_payload && has_xml)) levels = levels_below_mets;
    into.is_whole |= levels > 0 || is_bag(contents);
    std::vector<std::string> parts = parts_among(contents, !is_top && !is_payload);
    std::ranges::sort(parts);
    for (const std::string& name : contents.folders) {
      WalkedFolder below{store::join_path(folder.path, name), folder.lineage};
      const bool is_part = std::ranges::binary_search(parts, name);
      if (is_part || levels > 0) {
        if (!list(below)) continue;
        const store::Library::Contents& inside = below.contents;
        if (!is_bag(inside) && (is_part || !has_own_mets(below.path, inside))) {
          add(below, false, levels - 1, into, apart);
          continue;
        }
      }
      apart.push_back(std::move(below));
    }
  }

  /// `outer` is the folder of the delivery above. The branch's folders have been listed.
  Gathered gather(Branch branch, const std::string& outer, const FilesAbove* above) {
    const std::string path = branch.folders.front().path;
    Gathered own{{path, branch.is_in_parallel_tree ? outer : path, std::move(branch.records)}};
    Delivery& delivery = own.delivery;
    delivery.shares_folder = branch.is_in_parallel_tree;
    if (above != nullptr) delivery.files_above = above->for_folders(branch.folders);
    std::vector<WalkedFolder> apart;
    bool is_a_bag = false;
    for (const WalkedFolder& folder : std::exchange(branch.folders, {})) {
      if (branch.is_in_parallel_tree) delivery.parallel_folders.push_back(folder.path);
      add(folder, true, 0, own, apart);
      is_a_bag |= is_bag(folder.contents);
    }
    if (apart.empty()) return own;

    std::vector<Branch> branches = branches_of(delivery, std::move(apart));
    const FilesAbove for_those_below(delivery, above);
    const bool has_pages = has_any(delivery, may_hold_pages);
    if (is_a_bag) bags_.emplace_back();
    for (Branch& inner : branches) {
      std::vector<WalkedFolder> listed;
      for (WalkedFolder& folder : inner.folders) {
        if (list(folder)) listed.push_back(std::move(folder));
      }
      if (listed.empty()) continue;
      inner.folders = std::move(listed);
      Gathered below = gather(std::move(inner), delivery.folder, &for_those_below);
      const bool has_books =
          below.delivery.has_books_below || has_any(below.delivery, may_be_or_hold_pages);
      delivery.has_books_below |= has_books;
      // A folder of any name may hold the text of the pages beside it.
      if (has_pages && !has_books && !below.is_whole) {
        std::ranges::move(below.delivery.files, std::back_inserter(delivery.files));
        std::ranges::move(below.delivery.system_files, std::back_inserter(delivery.system_files));
      } else {
        hand_over(std::move(below));
      }
    }
    if (is_a_bag) {
      delivery.signature_below = bags_.back().hex();
      bags_.pop_back();
    }
    return own;
  }

  void hand_over(Gathered gathered) {
    if (is_cut_off_) return;
    for (Sha256& bag : bags_) bag.add(gathered.delivery.signature());
    if (gathered.is_whole || gathered.delivery.shares_folder) {
      (*visit_)(std::move(gathered.delivery));
      return;
    }
    for (Delivery& part : divided_by_names(std::move(gathered.delivery)))
      (*visit_)(std::move(part));
  }

  const store::Library* library_;
  const std::function<void(Delivery)>* visit_;
  BlindSpots blind_spots_;
  std::vector<Sha256> bags_;  ///< For each bag that the walk is in.
  bool is_cut_off_ = false;
};

}  // namespace

BlindSpots walk_deliveries(const store::Library& library,
                           const std::function<void(Delivery)>& visit) {
  return LibraryWalk(library, visit).run();
}

}  // namespace platen::indexer
