#include "services/background_work.hpp"

#include "store/jobs/tables.hpp"
#include "store/pages/tables.hpp"
#include "support/log.hpp"

namespace platen::services {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds between_notes{2};
constexpr std::size_t most_notes = 1024;

}  // namespace

BackgroundWork::BackgroundWork(store::Catalogue& catalogue)
    : catalogue_(&catalogue),
      noted_(most_notes),
      notes_({.name = "notes", .queue_limit = most_notes}) {}

BackgroundWork::BackgroundWork(const indexer::Context& context, bool should_index)
    : BackgroundWork(*context.catalogue) {
  if (context.replica == nullptr) {
    if (should_index) indexer_ = std::make_unique<indexer::Indexer>(context);
    return;
  }
  if (should_index) leadership_ = std::make_unique<indexer::Leadership>(context);
  follower_ = std::make_unique<store::cluster::Follower>(*context.replica, *context.catalogue,
                                                         *context.search);
}

bool BackgroundWork::with_indexer(const std::function<void(indexer::Indexer&)>& use) const {
  if (leadership_) return leadership_->with_indexer(use);
  if (indexer_) use(*indexer_);
  return indexer_ != nullptr;
}

std::string BackgroundWork::obstacle() const {
  std::string cause = follower_ ? follower_->obstacle() : "";
  if (cause.empty()) with_indexer([&](indexer::Indexer& indexer) { cause = indexer.obstacle(); });
  return cause;
}

void BackgroundWork::start(const indexer::Context& context) {
  if (indexer_) indexer_->follow();
  if (leadership_) leadership_->start();
  // A cluster keeps snapshots in its bucket instead.
  if (context.replica == nullptr)
    copier_ = std::make_unique<store::CatalogueCopier>(*catalogue_, context.state,
                                                       context.settings.state);
}

void BackgroundWork::note(const std::string& subject, std::function<void()> write) {
  const auto last = noted_.find(subject);
  if (last && Clock::now() - *last < between_notes) return;
  noted_.insert(subject, std::make_shared<const Clock::time_point>(Clock::now()), 1);
  const auto try_to = [](const std::function<void()>& step) {
    try {
      step();
    } catch (const std::exception& error) {
      log::debug(fmt::format("a note for the indexer is dropped: {}", error.what()));
    }
  };
  try_to([&] { notes_.submit(0, [try_to, write = std::move(write)] { try_to(write); }); });
}

void BackgroundWork::note_reader(const std::string& book_id) {
  if (book_id.empty()) return;
  note(book_id, [this, book_id] {
    const bool has_work = catalogue_->read([&](const store::Snapshot& snapshot) {
      return !store::open_jobs_of(snapshot, book_id).empty();
    });
    if (has_work) catalogue_->apply({store::WantBook{book_id}});
  });
}

void BackgroundWork::note_new_job() {
  with_indexer(&indexer::Indexer::wake);
}

void BackgroundWork::queue_repair(const std::string& page_id, store::StepId step) {
  const auto page = catalogue_->read(
      [&](const store::Snapshot& snapshot) { return store::find_page(snapshot, page_id); });
  if (!page || page->work(step).progress == store::Progress::pending ||
      (step == store::tiles_step && page->work(step).progress != store::Progress::done))
    return;
  catalogue_->apply({store::QueuePages{page->book_id, {page_id}, step}});
  catalogue_->apply({store::WantBook{page->book_id}});
  note_new_job();
}

void BackgroundWork::note_damage(const std::string& page_id, store::StepId step) {
  note(page_id, [this, page_id, step] { queue_repair(page_id, step); });
}

store::PageFinder::Notices BackgroundWork::notices() {
  return {.library_has_changed = [this] { with_indexer(&indexer::Indexer::scan_soon); },
          .tiles_are_damaged =
              [this](const store::FoundPage& page) { note_damage(page.id, store::tiles_step); }};
}

}  // namespace platen::services
