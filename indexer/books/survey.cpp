#include "indexer/books/survey.hpp"

#include <algorithm>
#include <unordered_set>

#include "indexer/books/text_sources.hpp"
#include "indexer/description/access_files.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/library/names.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {
namespace {

using store::Snapshot;
using FolderId = std::pair<std::uint64_t, std::uint64_t>;

bool lies_in(std::string_view path, const std::string& folder) {
  return folder.empty() || path == folder || path.starts_with(folder + '/');
}

class Walk {
 public:
  Walk(const Context& context, const PagedTiffs& paged_tiffs)
      : context_(&context), paged_tiffs_(&paged_tiffs) {}

  void visit(const std::string& path, Folder* above) {
    Lane::checkpoint();
    if (is_cut_off_) return;
    store::Library::Contents contents;
    try {
      contents = context_->library->examine(path);
    } catch (const Error& error) {
      // Only its owner may read that folder, at the top of every ext4 file system.
      const bool is_expected =
          error.fault() == Fault::not_found || store::name_of(path) == "lost+found";
      if (!is_expected) note_failure(path, error);
      return;
    }
    const FolderId id{contents.device, contents.stamp.inode};
    if (std::ranges::count(ancestors_, id) > 0) return;
    ancestors_.push_back(id);
    const bool is_mounted_apart = contents.device != ancestors_.front().first;
    if (contents.files.empty() && contents.folders.empty() && !is_mounted_apart)
      bare_.push_back(path);

    for (const std::string& name : contents.dead_links)
      dead_links_.push_back(store::join_path(path, name));

    Folder folder{path, std::move(contents.files), contents.stamp.changed_ns, above};
    for (const auto& [name, stamp] : folder.files) {
      if (auto key = toml_key_of(name))
        folder.tomls.emplace(std::move(*key), LibraryFile{store::join_path(path, name), stamp});
    }
    for (const std::string& name : contents.folders) visit(store::join_path(path, name), &folder);
    if (!is_cut_off_) compare(folder, is_mounted_apart);
    if (above != nullptr) offer_texts_above(folder, *above);
    ancestors_.pop_back();
  }

  Survey finish() {
    context_->catalogue->read([&](const Snapshot& snapshot) {
      for (const std::string& id : store::shelved_book_ids(snapshot)) {
        if (seen_.contains(id)) continue;
        if (const auto book = store::find_book(snapshot, id);
            book && !is_out_of_reach(book->source)) {
          survey_.vanished.push_back(id);
        }
      }
    });
    std::ranges::sort(survey_.changed, natural_less,
                      [](const auto& each) -> const auto& { return each.book_files.path; });
    std::ranges::sort(survey_.problems, natural_less, &store::Problem::source);
    return std::move(survey_);
  }

 private:
  void note_failure(const std::string& path, const Error& error) {
    survey_.problems.push_back({path, error.what()});
    if (path.empty() || !context_->library->traits().has_outages) return;
    // If the whole library is out of reach, no other folder is asked for.
    const std::string outage = context_->library->outage();
    is_cut_off_ = !outage.empty();
    if (is_cut_off_) survey_.problems = {{"", outage}};
  }

  void compare(const Folder& folder, bool is_mounted_apart) {
    context_->catalogue->read([&](const Snapshot& snapshot) {
      const auto is_book = [&](const std::string& path) {
        const auto known = paged_tiffs_->find(path);
        return known != paged_tiffs_->end() ? known->second
                                            : store::book_at(snapshot, path).has_value();
      };
      for (BookFiles& book_files : book_files_in(folder, is_book)) {
        const auto book = store::book_at(snapshot, book_files.path);
        if (book) seen_.insert(book->id);
        // A README is a file of no book.
        survey_.is_empty &= book_files.kind == store::BookKind::folder &&
                            (!book || store::tally_of(snapshot, book->id).pages == 0) &&
                            std::ranges::none_of(book_files.files, [](const LibraryFile& file) {
                              return store::master_extension_rank(file.path).has_value();
                            });
        if (book && book->source.signature == book_files.signature()) continue;
        book_files.is_mounted_apart = is_mounted_apart;
        survey_.changed.push_back({std::move(book_files), book ? book->id : ""});
      }
    });
  }

  bool is_out_of_reach(const store::BookSource& book) {
    const auto holds_it = [&](const std::string& folder) { return lies_in(book.path, folder); };
    if (std::ranges::any_of(survey_.problems, holds_it, &store::Problem::source)) return true;
    auto away = std::ranges::find_if(dead_links_, holds_it);
    if (away == dead_links_.end()) {
      away = std::ranges::find_if(bare_, holds_it);
      if (away == bare_.end() || !book.is_mounted_apart) return false;
    }
    survey_.problems.push_back({*away, "it seems not to be mounted, so its books are kept"});
    return true;
  }

  const Context* context_;
  const PagedTiffs* paged_tiffs_;
  std::vector<FolderId> ancestors_;  ///< A link back to one of them would never end.
  std::vector<std::string> bare_;    ///< Empty folders on the library's own file system.
  std::vector<std::string> dead_links_;
  std::unordered_set<std::string> seen_;
  Survey survey_;
  bool is_cut_off_ = false;
};

}  // namespace

bool has_been_removed(const store::Library& library, const store::BookSource& book,
                      const std::string& file) {
  try {
    if (library.open_file(file)) return false;
    std::string_view gone = file;
    while (!store::folder_of(gone).empty() && !library.resolve(store::folder_of(gone)))
      gone = store::folder_of(gone);
    const store::Library::Contents around = library.examine(store::folder_of(gone));
    const bool is_bare = around.files.empty() && around.folders.empty();
    return std::ranges::count(around.dead_links, store::name_of(gone)) == 0 &&
           !(is_bare && (book.is_mounted_apart || store::folder_of(gone).empty()));
  } catch (const Error&) {
    return false;
  }
}

Survey survey_library(const Context& context, const PagedTiffs& paged_tiffs) {
  Walk walk(context, paged_tiffs);
  walk.visit("", nullptr);
  return walk.finish();
}

}  // namespace platen::indexer
