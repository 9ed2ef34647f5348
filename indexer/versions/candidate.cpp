#include "indexer/versions/candidate.hpp"

#include <atomic>
#include <future>
#include <set>

#include "indexer/articles/step.hpp"
#include "indexer/illustrations/describe.hpp"
#include "indexer/images/image_task.hpp"
#include "indexer/text/text_task.hpp"
#include "indexer/worker/worker.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/versions.hpp"
#include "store/pages/tables.hpp"
#include "store/published/page_finder.hpp"
#include "store/versions/tables.hpp"
#include "support/concurrency/lane.hpp"
#include "support/io/named_lock.hpp"

namespace platen::indexer {
namespace {

using store::Page;
using store::Snapshot;

class CandidateMaker {
 public:
  CandidateMaker(const Context& context, const store::PackVersion& version, bool keeps_text,
                 std::vector<Page> pages)
      : context_(&context), version_(&version), keeps_text_(keeps_text), pages_(std::move(pages)) {}

  /// For each of several threads.
  void work(const std::set<std::string>& done_before) {
    Worker worker(*context_);
    for (std::size_t i = next_++; i < pages_.size(); i = next_++) {
      try {
        if (!done_before.contains(pages_[i].id)) make(pages_[i], worker);
      } catch (...) {
        next_ = pages_.size();
        throw;
      }
      ++ended_;
    }
  }

  [[nodiscard]] std::int64_t ended() const { return ended_; }
  [[nodiscard]] Candidate outcome() const { return {version_->number, !has_gaps_, problems_}; }

 private:
  void make(Page page, Worker& worker) {
    const auto lock = NamedLock::take(context_->state.locks(), store::pack_lock_name(page.book_id),
                                      NamedLock::Mode::shared);
    // Under the lock, so that the files that it shares are still there.
    page = context_->catalogue->read(
        [&](const Snapshot& now) { return store::find_page(now, page.id).value_or(page); });
    bool is_settled = true;
    try {
      is_settled = fill(page, worker);
    } catch (const Error& error) {
      if (error.fault() == Fault::disk_full) throw;
      page.image.reset();
      is_settled = note(page, error.what(), error.fault() == Fault::damaged_file);
    }
    if (is_settled)
      context_->catalogue->apply(
          {store::FillVersion{page.book_id,
                              version_->number,
                              {{page.id, page.leaf.scan.fingerprint, page.text, page.image}}}});
  }

  bool fill(Page& page, Worker& worker) {
    const Moment timeout = context_->task_timeout(page.leaf.scan.size);
    const bool was_read_from_image = page.image && page.image->recipe.is_read;
    if (version_->images.quality == 0) {
      page.image.reset();
    } else {
      page.image = worker.run(ImageTask{page, version_->images}, timeout);
    }
    const bool has_same_text = page.text.recipe == version_->text.key() && !was_read_from_image &&
                               !version_->images.is_read;
    if (keeps_text_ || version_->text.sources.empty() || has_same_text) return true;
    const TextResult result =
        worker.run(TextTask{page, TextOptions::of(version_->text, pages_)}, timeout);
    page.text = result.text;
    return result.problem.empty() || note(page, result.problem, result.is_damage);
  }

  bool note(const Page& page, std::string cause, bool is_final) {
    const std::scoped_lock lock(mutex_);
    problems_.push_back({page.leaf.scan.source.text(), std::move(cause)});
    has_gaps_ |= !is_final;
    return is_final;
  }

  const Context* context_;
  const store::PackVersion* version_;
  bool keeps_text_;
  std::vector<Page> pages_;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<std::int64_t> ended_ = 0;
  std::mutex mutex_;
  std::vector<store::Problem> problems_;
  bool has_gaps_ = false;
};

std::uint32_t begin_or_resume(store::Catalogue& catalogue, const std::string& book_id,
                              const store::PackVersion& wanted) {
  const store::PackVersions versions =
      catalogue.read([&](const Snapshot& now) { return store::versions_of(now, book_id); });
  for (const store::PackVersion& version : versions.all) {
    if (versions.status_of(version) == store::VersionStatus::unfinished &&
        version.text == wanted.text && version.images == wanted.images)
      return version.number;
  }
  return static_cast<std::uint32_t>(catalogue.apply({store::BeginVersion{book_id, wanted}}));
}

}  // namespace

Candidate make_candidate(const Context& context, const std::string& book_id,
                         const store::PackVersion& wanted, bool keeps_text,
                         const std::function<void(std::int64_t, std::int64_t)>& show) {
  store::Catalogue& catalogue = *context.catalogue;
  const auto lock = NamedLock::try_take(context.state.locks(), "candidate " + book_id);
  if (!lock) fail(Fault::conflict, "another command is making a version of this book");
  store::PackVersion version = wanted;
  version.number = begin_or_resume(catalogue, book_id, wanted);

  std::vector<Page> pages;
  std::set<std::string> done_before;
  catalogue.read([&](const Snapshot& now) {
    pages = store::pages_of(now, book_id);
    for (const store::VersionedPage& page : store::versioned_pages(now, book_id, version.number)) {
      if (store::find_page(now, page.page_id).value_or(Page{}).leaf.scan.fingerprint ==
          page.fingerprint)
        done_before.insert(page.page_id);
    }
  });
  const std::int64_t total = std::ssize(pages);
  CandidateMaker maker(context, version, keeps_text, std::move(pages));
  std::vector<std::future<void>> threads(context.workers());
  for (std::future<void>& thread : threads)
    thread = std::async(std::launch::async, [&] { maker.work(done_before); });
  for (std::future<void>& thread : threads) {
    while (thread.wait_for(std::chrono::milliseconds(200)) != std::future_status::ready)
      show(maker.ended(), total);
    thread.get();
  }
  Candidate candidate = maker.outcome();
  catalogue.read([&](const Snapshot& now) {
    for (const store::VersionedPage& page : store::versioned_pages(now, book_id, version.number)) {
      if (page.text.words > 0) {
        ++candidate.with_text;
      } else if (store::find_page(now, page.page_id).value_or(Page{}).text.words > 0) {
        ++candidate.emptied;
      }
    }
  });
  if (candidate.is_finished) {
    catalogue.apply({store::FillVersion{book_id, version.number, {}, true}});
    store::seal_when_free(catalogue, context.state, book_id, store::recipe_of(context.settings));
  }
  return candidate;
}

void switch_version(const Context& context, const store::ActivateVersion& change) {
  store::Catalogue& catalogue = *context.catalogue;
  const std::string& book_id = change.book_id;
  const auto seal = [&] {
    store::seal_when_free(catalogue, context.state, book_id, store::recipe_of(context.settings));
  };
  if (catalogue.read([&](const Snapshot& now) {
        return store::manifest_hash_of(now, book_id, change.number).empty();
      }))
    seal();
  store::activate_version(catalogue, context.state, change);
  context.search->follow_switch(book_id);
  describe_where_due(context, book_id);
  seal();
  if (context.settings.articles.segment) segment_book(context, book_id);
  seal();
}

}  // namespace platen::indexer
