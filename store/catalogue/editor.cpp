#include "store/catalogue/editor.hpp"

#include "store/catalogue/encoding.hpp"

namespace platen::store {

void Editor::link(lmdb::Table table, std::string_view key, std::string_view value, bool is_added) {
  if (is_added) {
    transaction_->put(table, key, value);
  } else if (transaction_->get(table, key) == value) {
    transaction_->erase(table, key);
  }
}

void Editor::put(const Ledger& ledger) {
  transaction_->put(tables().meta, "ledger", encode(ledger));
}

void Editor::put(const Book& book) {
  const auto before = this->book(book.id);
  if (before == book) return;
  if (before) link(tables().shelf, shelf_key(before->binding.path), book.id, false);
  link(tables().shelf, shelf_key(book.binding.path), book.id, book.withdrawn_at == 0);
  transaction_->put(tables().books, book.id, encode(book));
  const Description& about = book.binding.description;
  if (about.is_open()) {
    transaction_->erase(tables().restricted, book.id);
  } else {
    transaction_->put(tables().restricted, book.id, about.access);
  }
  if (book.added_at != 0) mark_unsealed(book.id);
  // The gallery is searched by the book's words too.
  if (!before || before->binding.description == about) return;
  for (const Page& page : pages_of(book.id)) {
    if (page.pictures.count > 0) index(page, illustrations_of(page.id), true);
  }
}

void Editor::erase(const Book& book) {
  link(tables().shelf, shelf_key(book.binding.path), book.id, false);
  transaction_->erase(tables().books, book.id);
  transaction_->erase(tables().restricted, book.id);
}

void Editor::put(const Page& page) {
  const auto before = this->page(page.id);
  if (before == page) return;
  // First, while the book's tally has all its pages.
  queue_sealing(page.book_id);
  if (edited_pages_) edited_pages_->push_back(page.id);
  if (before) index(*before, false);
  index(page, true);
  transaction_->put(tables().pages, page.id, encode(page));
  if (!before || (before->book_id == page.book_id && before->is_withdrawn() == page.is_withdrawn()))
    return;
  const PageIllustrations records = illustrations_of(page.id);
  index(*before, records, false);
  index(page, records, true);
}

void Editor::index(const Page& page, bool is_added) {
  link(tables().fingerprints,
       fingerprint_prefix(page.leaf.scan.fingerprint, page.is_withdrawn()) + page.id, "", is_added);
  if (page.is_withdrawn()) {
    link(tables().withdrawn, page.book_id + page.id, "", is_added);
  } else {
    link(tables().page_order, page.book_id + big_endian(page.index, 4), page.id, is_added);
    link(tables().sources, source_key(page.leaf.scan.source.text()), page.id, is_added);
  }
  count(page, is_added ? 1 : -1);
}

void Editor::count(const Page& page, int sign) {
  for (const std::string_view id : {std::string_view(page.book_id), library_tally}) {
    Tally sums = tally(id);
    if (!page.is_withdrawn()) {
      sums.pages += sign;
      for (std::size_t step = 0; step < page.works.size(); ++step) {
        const Progress progress = page.works.at(step).progress;
        Tally::Step& ended = sums.steps.at(step);
        if (progress != Progress::pending)
          (progress == Progress::done ? ended.done : ended.failed) += sign;
      }
      sums.illustrations += sign * page.pictures.count;
      if (page.has_text()) sums.with_text += sign;
      if (page.has_current_tiles()) sums.tiled += sign;
    }
    sums.tile_bytes += sign * static_cast<std::int64_t>(page.tiles.bytes);
    ++sums.revision;
    transaction_->put(tables().tallies, id, encode(sums));
  }
  queue_sealing(page.book_id);
}

void Editor::queue_sealing(const std::string& book_id) {
  // Writing a manifest and finding the articles again takes time for every page. With a wait that
  // grows alike, the edits of that time share it, and each costs the same in a book of any size.
  constexpr Moment wait_for_each_page = 60;
  altered_books_.insert(book_id);
  if (!edited_pages_) {
    transaction_->put(tables().unsealed, book_id, "");
  } else if (!is_unsealed(book_id)) {
    transaction_->put(tables().unsealed, book_id,
                      big_endian(time_ + (wait_for_each_page * tally(book_id).pages)));
  }
}

void Editor::mark_unsealed(const std::string& book_id) {
  for (const std::string_view id : {std::string_view(book_id), library_tally}) {
    Tally sums = tally(id);
    ++sums.revision;
    transaction_->put(tables().tallies, id, encode(sums));
  }
  queue_sealing(book_id);
}

void Editor::put(const SealPack& change) {
  transaction_->put(tables().seals, change.book_id, encode(change.seal));
  if (tally(change.book_id).revision == change.revision) {
    transaction_->erase(tables().unsealed, change.book_id);
    if (contents_of(change.book_id).run.manifest_sha256 != change.seal.manifest_sha256)
      set_unsegmented(change.book_id, true);
  }
}

void Editor::put(const std::string& book_id, const PackVersions& versions) {
  transaction_->put(tables().versions, book_id, encode(versions));
  mark_unsealed(book_id);
}

void Editor::put(const std::string& book_id, std::uint32_t version, const VersionedPage& page) {
  transaction_->put(tables().version_pages, version_prefix(book_id, version) + page.page_id,
                    encode(page));
}

void Editor::erase_versioned_pages(const std::string& book_id, std::uint32_t version) {
  for (const VersionedPage& page : versioned_pages(book_id, version))
    transaction_->erase(tables().version_pages, version_prefix(book_id, version) + page.page_id);
}

void Editor::put(const std::string& book_id, const Contents& contents) {
  // Manifests are cached by the revision.
  if (contents.marks != contents_of(book_id).marks) mark_unsealed(book_id);
  transaction_->put(tables().contents, book_id, encode(contents));
}

void Editor::put(const std::string& book_id, const Decision& decision) {
  transaction_->put(tables().decisions, decision_key(book_id, decision.number), encode(decision));
}

void Editor::set_unsegmented(const std::string& book_id, bool is_unsegmented) {
  const Tally sums = tally(book_id);
  link(tables().unsegmented, book_id, "",
       is_unsegmented && sums.pages > 0 && sums.left(JobType::text) == 0);
}

void Editor::put(const EndLogins& change) {
  std::vector<std::string> expired;
  transaction_->scan(tables().ended_logins, {}, [&](std::string_view key, std::string_view) {
    if (key >= big_endian(time_)) return false;
    expired.emplace_back(key);
    return true;
  });
  for (const std::string& key : expired) transaction_->erase(tables().ended_logins, key);
  for (const Moment expiry : change.expiries)
    transaction_->put(tables().ended_logins, big_endian(expiry), "");
}

Job Editor::add_job(JobType type, std::string book_id) {
  Ledger facts = ledger();
  outcome_ = ++facts.last_job;
  put(facts);
  Job job{.id = outcome_, .type = type, .book_id = std::move(book_id), .created_at = time_};
  put(job);
  return job;
}

void Editor::put(Job job) {
  if (job.left() > 0) {
    job.finished_at = 0;
  } else if (job.finished_at == 0) {
    job.finished_at = time_;
  }
  if (const auto before = this->job(job.id)) index(*before, false);
  index(job, true);
  transaction_->put(tables().jobs, job_key(job.id), encode(job));
}

void Editor::erase(const Job& job) {
  index(job, false);
  transaction_->erase(tables().jobs, job_key(job.id));
}

void Editor::index(const Job& job, bool is_added) {
  link(tables().job_statuses, status_prefix(job.status()) + job_key(job.id), "", is_added);
  if (job.left() == 0) return;
  if (!is_step(job.type)) {
    link(tables().scan_queue, job_key(job.id), "", is_added);
    return;
  }
  link(tables().queue, queue_key(job), job_key(job.id), is_added);
  link(tables().open_jobs, job.book_id + job_key(job.id), "", is_added);
}

void Editor::put(const Task& task) {
  recount(task.key.job, this->task(task.key), &task, false);
  const bool is_queued = task.state == TaskState::queued;
  transaction_->erase(is_queued ? tables().parked : tables().tasks, task_key(task.key));
  transaction_->put(is_queued ? tables().tasks : tables().parked, task_key(task.key), encode(task));
}

void Editor::erase(TaskKey key, bool is_done) {
  const auto before = task(key);
  if (!before) return;
  recount(key.job, before, nullptr, is_done);
  transaction_->erase(tables().tasks, task_key(key));
  transaction_->erase(tables().parked, task_key(key));
}

void Editor::recount(std::uint64_t job_id, const std::optional<Task>& before, const Task* after,
                     bool is_done) {
  auto owner = job(job_id);
  if (!owner) return;
  const auto add = [&](TaskState state, int sign) {
    owner->total += sign;
    if (state == TaskState::failed) owner->failed += sign;
    if (state == TaskState::cancelled) owner->cancelled += sign;
  };
  if (before) add(before->state, -1);
  if (after != nullptr) add(after->state, 1);
  if (is_done) {
    ++owner->total;
    ++owner->done;
  }
  put(std::move(*owner));
}

void carry_out(Editor& editor, const EndLogins& change) {
  editor.put(change);
}

}  // namespace platen::store
