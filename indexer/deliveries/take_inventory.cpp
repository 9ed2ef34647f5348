#include "indexer/deliveries/take_inventory.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "indexer/deliveries/describing/collections.hpp"
#include "indexer/deliveries/describing/companions.hpp"
#include "indexer/deliveries/fixity.hpp"
#include "indexer/deliveries/layouts/layouts.hpp"
#include "indexer/deliveries/passed_over.hpp"
#include "indexer/deliveries/zip_books.hpp"
#include "indexer/description/file_names.hpp"
#include "store/encoding/encoding.hpp"
#include "store/library/names.hpp"
#include "support/hash.hpp"

namespace platen::indexer {
namespace {

using store::BookKind;

Moment moment_of(std::int64_t nanoseconds) {
  return nanoseconds / 1'000'000;
}

/// The mistakes in a book.toml that is only a collection's. A book reports those of its own.
void check_collection_tomls(DeliveryContext& context, Findings& found) {
  std::set<std::string_view> of_books;
  for (const DeliveredBook& book : found.books) {
    for (const LibraryFile& toml : book.tomls) of_books.insert(toml.path);
  }
  for (const TreeFile& file : context.files.all()) {
    if (file.is_above || file.zip_length > 0 || toml_key_of(store::name_of(file.path)) != "book" ||
        of_books.contains(file.path))
      continue;
    // Each book that is closed by a file which cannot be read says so.
    const auto toml = context.reader.toml(file);
    for (const std::string& complaint :
         toml->value ? toml->value->complaints : std::vector<std::string>{})
      found.problems.push_back({file.path, complaint});
  }
}

void name_layouts(const FileTree& files, DeliveredBook& book) {
  if (book.archive_meta) add_layout(book, "Internet Archive");
  if (book.hathi_meta) add_layout(book, "HathiTrust");
  for (std::string_view folder = book.pages.front().master.path; !folder.empty();) {
    folder = store::folder_of(folder);
    if (files.is_bag(folder)) add_layout(book, "BagIt");
  }
}

class InventoryTaker {
 public:
  InventoryTaker(const InventoryTask& task, WorkerTools& tools)
      : context_(task, tools), collections_(context_), delivery_(&task.delivery) {
    folder_changed_ns_ = delivery_->folders_changed_ns;
    for (const LibraryFile& file : delivery_->files) {
      if (!store::is_named_as_zip(file.path) && !is_named_as_pdf(file.path))
        folder_changed_ns_ = std::max(folder_changed_ns_, file.stamp.changed_ns);
    }
  }

  Inventory take() && {
    Findings found{delivery_->folder, false, delivery_->shares_folder, delivery_->parallel_folders};
    read_layouts(context_, found);
    add_companions(context_, found);
    check_collection_tomls(context_, found);
    hand_out_problems(found);
    TreeFiles texts;
    if (found.books.size() == 1) texts = context_.files.free_below(found.root);
    std::erase_if(texts, [](const TreeFile* file) { return !may_hold_text(file->path); });
    for (DeliveredBook& book : found.books) {
      const bool is_unopened =
          book.kind == BookKind::zip && book.pages.front().master.zip_length == 0;
      if (is_unopened) {
        add_zip(std::move(book), texts);
      } else {
        finish(book);
        add(std::move(book));
      }
    }
    audit();
    inventory_.collections = collections_.all();
    inventory_.is_provisional |= context_.reader.has_met_passing_failure();
    return std::move(inventory_);
  }

 private:
  /// A folder's only book has its problems. Otherwise each file carries its own.
  static void hand_out_problems(Findings& found) {
    if (found.books.size() == 1) {
      std::ranges::move(found.problems, std::back_inserter(found.books.front().problems));
      return;
    }
    std::map<std::string, std::vector<store::Problem>> by_file;
    for (const store::Problem& problem : found.problems) by_file[problem.source].push_back(problem);
    for (auto& [path, problems] : by_file)
      found.books.push_back(
          {.path = path, .layout = std::string(problem_layout), .problems = std::move(problems)});
  }

  void finish(DeliveredBook& book) {
    book.delivery = delivery_->path;
    if (!book.pages.empty()) {
      if (book.kind == BookKind::folder && book.pages.front().master.zip_length > 0)
        book.kind = BookKind::zip;
      name_layouts(context_.files, book);
      collections_.place(book);
    }
    book.signature.clear();
    book.changed_at = 0;
    book.signature = sha256_hex(store::encode(book)).substr(0, 32);
    book.changed_at = moment_of(last_change_of(book));
  }

  [[nodiscard]] std::int64_t last_change_of(const DeliveredBook& book) const {
    std::int64_t latest = book.kind == BookKind::folder ? folder_changed_ns_ : 0;
    const auto note = [&](const LibraryFile& file) {
      latest = std::max(latest, file.stamp.changed_ns);
    };
    for (const LibraryFile* file : {&book.archive_meta, &book.scandata, &book.page_list})
      note(*file);
    std::ranges::for_each(book.tomls, note);
    std::ranges::for_each(book.book_texts, note);
    for (const DeliveredPage& page : book.pages) {
      note(page.master);
      std::ranges::for_each(page.texts, note);
    }
    return latest;
  }

  void add(DeliveredBook book) {
    const auto known = context_.known.find(book.path);
    if (known != context_.known.end() && known->second->signature == book.signature) {
      inventory_.unchanged.emplace_back(std::move(book.path), std::move(book.signature));
    } else {
      inventory_.books.push_back(std::move(book));
    }
  }

  /// All books of a ZIP have one signature, which needs no look inside, and ends in their number.
  void add_zip(DeliveredBook zip, const TreeFiles& texts) {
    DeliveredBook unopened = zip;
    for (const TreeFile* text : texts) unopened.pages.front().texts.push_back(*text);
    finish(unopened);
    const auto signature_for = [&](std::size_t count) {
      return fmt::format("{} {}", unopened.signature, count);
    };
    std::vector<const KnownBook*> known;
    for (auto each = context_.known.lower_bound(zip.path);
         each != context_.known.end() && each->first.starts_with(zip.path); ++each) {
      if (lies_in(each->first, zip.path)) known.push_back(each->second);
    }
    if (!known.empty() && std::ranges::count(known, signature_for(known.size()),
                                             &KnownBook::signature) == std::ssize(known)) {
      for (const KnownBook* book : known)
        inventory_.unchanged.emplace_back(book->path, book->signature);
      return;
    }
    Findings inside = books_in_zip(context_, std::move(zip), texts);
    hand_out_problems(inside);
    for (DeliveredBook& book : inside.books) {
      finish(book);
      book.signature = signature_for(inside.books.size());
      book.changed_at = unopened.changed_at;
      inventory_.books.push_back(std::move(book));
    }
  }

  void audit() {
    if (!context_.task->is_audit) return;
    inventory_.passed_over = files_passed_over(context_);
    inventory_.checksums_compared = std::ssize(context_.checksums);
    inventory_.failed_checksums = compare_checksums(context_);
  }

  DeliveryContext context_;
  Collections collections_;
  const Delivery* delivery_;
  std::int64_t folder_changed_ns_ = 0;  ///< Any of a folder's files may alter its book.
  Inventory inventory_;
};

}  // namespace

Inventory run_task(const InventoryTask& task, WorkerTools& tools) {
  return InventoryTaker(task, tools).take();
}

}  // namespace platen::indexer
