#include "indexer/scanning/survey.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include "indexer/deliveries/files/file_tree.hpp"
#include "indexer/deliveries/walk/walk.hpp"
#include "indexer/description/file_names.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/library/names.hpp"
#include "store/shelving/deliveries.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {
namespace {

using store::Snapshot;

/// The books that the catalogue has from one delivery.
struct Catalogued {
  std::vector<std::string> ids;
  std::vector<std::pair<std::string, std::string>> signatures;  ///< With their paths.
};

/// Whether the file could be a part of a book, or could have a problem to report.
bool is_of_interest(std::string_view path) {
  const std::string_view name = store::name_of(path);
  return may_be_or_hold_pages(name) || is_named_as_mets(name) || toml_key_of(name) == "book" ||
         (bears_on_folders_below(name) && !is_sheet_named(name, "metadata"));
}

class Surveyor {
 public:
  explicit Surveyor(const Context& context) : context_(&context) {
    context.catalogue->read([&](const Snapshot& now) {
      digests_ = store::delivery_digests(now);
      store::each_book(now, [&](const store::Book& book) {
        // The first release knew no deliveries, and no path has this name.
        Catalogued& own = unseen_[book.source.layout.empty() ? "/" : book.source.delivery];
        own.ids.push_back(book.id);
        own.signatures.emplace_back(book.source.path, book.source.signature);
        return true;
      });
    });
  }

  Survey run() && {
    blind_spots_ = walk_deliveries(*context_->library, std::bind_front(&Surveyor::compare, this));
    survey_.problems = blind_spots_.unreadable;
    std::ranges::sort(
        survey_.changed, natural_less,
        [](const Survey::Changed& each) -> const auto& { return each.delivery.path; });
    context_->catalogue->read([&](const Snapshot& now) {
      place_unseen_books(now);
      std::erase_if(survey_.changed,
                    [&](Survey::Changed& changed) { return !keep_within_reach(now, changed); });
    });
    for (const auto& [path, digest] : digests_) {
      if (survey_.problems.empty()) survey_.vanished_deliveries.push_back(path);
    }
    std::ranges::sort(survey_.problems, natural_less, &store::Problem::source);
    survey_.problems.erase(std::ranges::unique(survey_.problems).begin(), survey_.problems.end());
    return std::move(survey_);
  }

 private:
  void compare(Delivery delivery) {
    for (const LibraryFile& file : delivery.files) {
      if (!is_sheet_named(file.path, "metadata")) continue;
      survey_.sheets.push_back(file);
      unseen_.erase(file.path);
    }
    if (std::ranges::none_of(delivery.files, is_of_interest, &LibraryFile::path)) return;
    const auto known = unseen_.extract(delivery.path);
    Catalogued books = known ? std::move(known.mapped()) : Catalogued{};
    // A README is a file of no book.
    survey_.is_empty = survey_.is_empty &&
                       std::ranges::none_of(delivery.files, may_hold_pages, &LibraryFile::path) &&
                       !has_pages(books.ids);
    const auto noted = digests_.extract(delivery.path);
    if (noted && noted.mapped() == digest_of(delivery, std::move(books.signatures))) return;
    delivery.system_files.clear();
    survey_.changed.push_back({std::move(delivery), std::move(books.ids)});
  }

  [[nodiscard]] bool has_pages(const std::vector<std::string>& ids) const {
    return context_->catalogue->read([&](const Snapshot& now) {
      return std::ranges::any_of(
          ids, [&](const std::string& id) { return store::tally_of(now, id).pages > 0; });
    });
  }

  /// A book whose delivery is gone may now be a part of another, which has changed with that.
  void place_unseen_books(const Snapshot& now) {
    std::map<std::string_view, Survey::Changed*> by_place;
    for (Survey::Changed& changed : survey_.changed) {
      for (const LibraryFile& file :
           unseen_.empty() ? std::span<LibraryFile>() : changed.delivery.files) {
        if (may_be_or_hold_pages(file.path))
          by_place.emplace(store::folder_of(file.path), &changed);
      }
    }
    for (const auto& [delivery, books] : unseen_) {
      for (const std::string& id : books.ids) {
        const auto book = store::find_book(now, id);
        if (!book || is_out_of_reach(book->source)) continue;
        const std::string& path =
            book->source.holders.empty() ? book->source.path : book->source.holders.front();
        const auto changed = by_place.find(
            book->source.kind == store::BookKind::folder ? path : store::folder_of(path));
        (changed == by_place.end() ? survey_.vanished : changed->second->book_ids).push_back(id);
      }
    }
    std::ranges::sort(survey_.vanished);
  }

  /// False if one of its books has masters in a folder that cannot be seen, and so would lose them.
  bool keep_within_reach(const Snapshot& now, Survey::Changed& changed) {
    if (blind_spots_.unreadable.empty() && blind_spots_.dead_links.empty() &&
        blind_spots_.empty_folders.empty())
      return true;
    bool is_whole = true;
    std::erase_if(changed.book_ids, [&](const std::string& id) {
      const store::BookSource book = store::find_book(now, id).value_or(store::Book{}).source;
      if (!is_out_of_reach(book)) return false;
      is_whole &= book.holders.empty() || book.kind != store::BookKind::folder;
      return true;
    });
    return is_whole;
  }

  bool is_out_of_reach(const store::BookSource& book) {
    const auto holds_it = [&](const std::string& folder) {
      return lies_in(book.path, folder) ||
             std::ranges::any_of(
                 book.holders, [&](const std::string& holder) { return lies_in(holder, folder); });
    };
    if (std::ranges::any_of(blind_spots_.unreadable, holds_it, &store::Problem::source))
      return true;
    auto away = std::ranges::find_if(blind_spots_.dead_links, holds_it);
    if (away == blind_spots_.dead_links.end()) {
      if (!book.is_mounted_apart) return false;
      away = std::ranges::find_if(blind_spots_.empty_folders, holds_it);
      if (away == blind_spots_.empty_folders.end()) return false;
    }
    survey_.problems.push_back({*away, "it seems not to be mounted, so its books are kept"});
    return true;
  }

  const Context* context_;
  // Both lose each delivery as it is seen.
  std::unordered_map<std::string, Catalogued> unseen_;
  std::unordered_map<std::string, std::string> digests_;
  BlindSpots blind_spots_;
  Survey survey_;
};

}  // namespace

Survey survey_library(const Context& context) {
  return Surveyor(context).run();
}

std::string digest_of(const Delivery& delivery,
                      std::vector<std::pair<std::string, std::string>> books) {
  std::ranges::sort(books);
  Sha256 hash;
  hash.add(delivery.signature());
  for (const auto& [path, signature] : books)
    hash.add(fmt::format("{}{}{}{}", path, '\0', signature, '\0'));
  return hash.hex().substr(0, 32);
}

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

}  // namespace platen::indexer
