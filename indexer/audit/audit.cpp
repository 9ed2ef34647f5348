#include "indexer/audit/audit.hpp"

#include <algorithm>
#include <map>

#include "indexer/audit/gaps.hpp"
#include "indexer/deliveries/describing/sheet_check.hpp"
#include "indexer/deliveries/take_inventory.hpp"
#include "indexer/deliveries/walk/walk.hpp"
#include "indexer/description/file_names.hpp"
#include "indexer/scanning/scan_round.hpp"
#include "indexer/text/recipe.hpp"
#include "support/text/natural_order.hpp"

namespace platen::indexer {
namespace {

template <class Item>
void append(std::vector<Item>& all, std::vector<Item> more) {
  std::ranges::move(more, std::back_inserter(all));
}

class Auditor {
 public:
  Auditor(const Context& context, bool compares_checksums,
          const std::function<void(const AuditedBook&)>& visit)
      : context_(&context),
        worker_(context),
        compares_checksums_(compares_checksums),
        visit_(&visit),
        text_sources_(text_recipe(context.settings, {}).sources) {}

  AuditRest run() && {
    std::vector<Delivery> deliveries;
    const BlindSpots blind = walk_deliveries(
        *context_->library, [&](Delivery each) { deliveries.push_back(std::move(each)); });
    rest_.problems = blind.unreadable;
    for (const std::string& link : blind.dead_links)
      rest_.passed_over.push_back({link, "it is a link that leads nowhere"});
    std::ranges::sort(deliveries, natural_less, &Delivery::path);
    std::vector<LibraryFile> sheets;
    for (Delivery& delivery : deliveries) {
      std::ranges::copy_if(delivery.files, std::back_inserter(sheets), [](const LibraryFile& file) {
        return is_sheet_named(file.path, "metadata");
      });
      if (!delivery.files.empty() || !delivery.system_files.empty()) audit(std::move(delivery));
    }
    for (SheetCheckTask& task : checks_for(sheets, std::move(book_paths_))) {
      task.is_audit = true;
      append(rest_.problems,
             worker_.run(task).value_or(std::vector{being_written(task.sheet.path)}));
    }
    for (auto& [path, collection] : collections_)
      rest_.collections.push_back(std::move(collection));
    std::ranges::stable_sort(rest_.passed_over, natural_less, &store::Problem::source);
    return std::move(rest_);
  }

 private:
  static store::Problem being_written(const std::string& path) {
    return {path, "it is being written, so it was not checked"};
  }

  void audit(Delivery delivery) {
    InventoryTask task{.delivery = std::move(delivery),
                       .is_audit = true,
                       .compares_checksums = compares_checksums_};
    std::optional<Inventory> inventory = worker_.run(task);
    std::vector<std::optional<BookReading>> readings =
        inventory ? read_books(task, *inventory) : decltype(readings){};
    // Only its headers show that a TIFF is a book of its own.
    if (!task.paged_tiffs.empty()) {
      inventory = worker_.run(task);
      if (inventory) readings = read_books(task, *inventory);
    }
    if (!inventory) {
      rest_.problems.push_back(being_written(task.delivery.path));
      return;
    }
    for (std::size_t i = 0; i < readings.size(); ++i)
      report(inventory->books[i], std::move(readings[i]));
    for (const DeliveredCollection& collection : inventory->collections)
      collections_[collection.path] = collection;
    append(rest_.passed_over, std::move(inventory->passed_over));
    append(rest_.problems, std::move(inventory->failed_checksums));
    rest_.checksums_compared += inventory->checksums_compared;
  }

  std::vector<std::optional<BookReading>> read_books(InventoryTask& inventory_task,
                                                     Inventory& inventory) {
    std::ranges::stable_sort(inventory.books, natural_less, &DeliveredBook::path);
    std::vector<std::optional<BookReading>> readings;
    for (const DeliveredBook& book : inventory.books) {
      ReadBookTask task{.book = book, .is_audit = true, .text_sources = text_sources_};
      if (const auto& reading = readings.emplace_back(worker_.run(task)))
        refile(inventory_task, *reading);
    }
    return readings;
  }

  void report(const DeliveredBook& book, std::optional<BookReading> reading) {
    if (book.layout != problem_layout) book_paths_.push_back(book.path);
    if (!reading) {
      rest_.problems.push_back(being_written(book.path));
      return;
    }
    append(rest_.passed_over, std::move(reading->passed_over));
    if (reading->leaves.empty()) {
      append(rest_.problems, std::move(reading->source.problems));
      return;
    }
    AuditedBook audited{std::move(*reading), book.remarks};
    append(audited.remarks, gaps_in(book, audited.reading.leaves));
    (*visit_)(audited);
  }

  const Context* context_;
  ListingWorker worker_;
  bool compares_checksums_;
  const std::function<void(const AuditedBook&)>* visit_;
  std::vector<std::string> text_sources_;
  std::vector<std::string> book_paths_;
  std::map<std::string, DeliveredCollection> collections_;
  AuditRest rest_;
};

}  // namespace

AuditRest audit_library(const Context& context, bool compares_checksums,
                        const std::function<void(const AuditedBook&)>& visit) {
  return Auditor(context, compares_checksums, visit).run();
}

}  // namespace platen::indexer
