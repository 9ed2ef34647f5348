// Catalogue::check.

#include "store/catalogue/catalogue.hpp"
#include "store/catalogue/encoding.hpp"
#include "support/concurrency/lane.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

using Bytes = std::string_view;

class Checker {
 public:
  Checker(const lmdb::Transaction& transaction, const Tables& tables, std::filesystem::path folder)
      : transaction_(&transaction), tables_(&tables), folder_(std::move(folder)) {}

  /// From here on, the file can be read without care.
  void check_structure() const {
    const Tables& all = *tables_;
    for (const lmdb::Table table :
         {lmdb::free_pages, all.meta, all.shelf, all.unsealed, all.page_order, all.withdrawn,
          all.sources, all.fingerprints, all.job_statuses, all.queue, all.open_jobs, all.scan_queue,
          all.gallery, all.book_pictures, all.unsegmented, all.restricted, all.ended_logins})
      transaction_->scan_warily(table, [](Bytes, Bytes) { Lane::checkpoint(); });
    check_records<Book>(all.books, "a book");
    check_records<Tally>(all.tallies, "a tally");
    check_records<Seal>(all.seals, "a pack");
    check_records<Page>(all.pages, "a page");
    check_records<Job>(all.jobs, "a job");
    check_records<Task>(all.tasks, "a task");
    check_records<Task>(all.parked, "a task");
    check_records<PageIllustrations>(all.illustrations, "a page's illustrations");
    check_records<IllustrationSet>(all.sets, "a set");
    check_records<PackVersions>(all.versions, "a pack's versions");
    check_records<VersionedPage>(all.version_pages, "a page's version");
    check_records<Contents>(all.contents, "a book's articles");
    check_records<Decision>(all.decisions, "a decision");
    check_records<Receipt>(all.receipts, "a receipt");
  }

  void check_indexes() const {
    const Snapshot now(*transaction_, *tables_);
    std::int64_t pages = 0;
    transaction_->scan(tables_->books, {}, [&](Bytes id, Bytes bytes) {
      Lane::checkpoint();
      const auto book = decode<Book>(bytes);
      const Description& about = book.binding.description;
      const Bytes access = transaction_->get(tables_->restricted, id).value_or("");
      const bool is_shelved = transaction_->get(tables_->shelf, shelf_key(book.binding.path)) == id;
      std::int64_t index = 0;
      bool is_sound = book.id == id && is_shelved == (book.withdrawn_at == 0) &&
                      (about.is_open() ? access.empty() : access == about.access);
      transaction_->scan(tables_->page_order, id, [&](Bytes, Bytes page_id) {
        const Page page = now.page(page_id).value_or(Page{});
        is_sound &= page.id == page_id && page.book_id == id && page.index == index++ &&
                    !page.is_withdrawn();
        return true;
      });
      if (!is_sound || index != now.tally(id).pages)
        fail_as_damaged(fmt::format("the records of book {} disagree", printable(id)));
      pages += index;
      return true;
    });
    if (pages != now.tally(library_tally).pages) fail_as_damaged("books are missing");
  }

 private:
  template <class Record>
  void check_records(lmdb::Table table, std::string_view subject) const {
    transaction_->scan_warily(table, [&](Bytes, Bytes bytes) {
      Lane::checkpoint();
      try {
        decode<Record>(bytes);
      } catch (const Error&) {
        fail_as_damaged(fmt::format("the record of {} cannot be read", subject));
      }
    });
  }

  [[noreturn]] void fail_as_damaged(std::string_view cause) const {
    lmdb::fail_as_damaged(folder_, cause);
  }

  const lmdb::Transaction* transaction_;
  const Tables* tables_;
  std::filesystem::path folder_;
};

}  // namespace

void Catalogue::check() const {
  const lmdb::Transaction transaction(environment_);
  const Checker checker(transaction, tables_, folder_);
  checker.check_structure();
  checker.check_indexes();
}

}  // namespace platen::store
