#include "store/cluster/follower.hpp"

#include "store/books/tables.hpp"
#include "support/log.hpp"

namespace platen::store::cluster {
namespace {

/// For a change whose signal was lost, and after a failure.
constexpr Moment between_looks = 500;
/// So that a book is indexed once for many of its pages.
constexpr Moment between_indexings = 100;

}  // namespace

Follower::Follower(Replica& replica, const Catalogue& catalogue, SearchIndex& search)
    : replica_(&replica),
      catalogue_(&catalogue),
      search_(&search),
      threads_({.name = "follower", .slots = 2, .queue_limit = 2}) {
  search.set_behind(true);
  follow_stream();
  threads_.submit(0, [this] {
    nats::Listener listener = replica_->link().listener();
    while (!pacer_.is_stopping()) {
      try {
        if (replica_->has_own_format()) {
          listener.wait(between_looks);
        } else {
          pacer_.pause(between_looks);
        }
      } catch (const Error&) {
        pacer_.pause(between_looks);  // What follows fails likewise, and reports it.
      }
      follow_stream();
    }
  });
  threads_.submit(0, [this] {
    do follow_catalogue();
    while (pacer_.pause(between_indexings));
  });
}

Follower::~Follower() {
  pacer_.stop();
  threads_.stop();
}

void Follower::follow_stream() {
  std::string cause;
  bool is_stuck = false;
  try {
    replica_->catch_up();
    has_caught_up_ = true;
  } catch (const std::exception& error) {
    cause = error.what();
    is_stuck = !is_transient(error);
  }
  if (pacer_.is_stopping()) return;
  const std::scoped_lock lock(mutex_);
  if (obstacle_.empty() != cause.empty() || is_stuck != is_stuck_) {
    if (cause.empty()) log::info("this node follows the cluster again");
    if (!cause.empty()) log::error("reading goes on, but nothing can be changed: " + cause);
  }
  obstacle_ = std::move(cause);
  is_stuck_ = is_stuck;
}

void Follower::find_altered_books() {
  const std::uint64_t position = catalogue_->membership().position;
  if (search_->has_been_lost()) searched_position_.reset();
  while (searched_position_ && *searched_position_ < position) {
    const auto receipt = catalogue_->receipt(++*searched_position_);
    if (!receipt) {
      searched_position_.reset();
    } else if (const auto& pages = receipt->edited_pages) {
      edited_pages_.insert(pages->begin(), pages->end());
    } else {
      altered_books_.insert(receipt->books.begin(), receipt->books.end());
    }
  }
  if (searched_position_) return;
  for (const auto ids_in : {&shelved_book_ids, &withdrawn_book_ids}) {
    const std::vector<std::string> ids = catalogue_->read(ids_in);
    altered_books_.insert(ids.begin(), ids.end());
  }
  searched_position_ = position;
}

void Follower::follow_catalogue() {
  try {
    const bool had_caught_up = has_caught_up_;
    find_altered_books();
    for (auto page = edited_pages_.begin(); page != edited_pages_.end();) {
      search_->update_page(*page);
      page = edited_pages_.erase(page);
    }
    for (auto book = altered_books_.begin(); book != altered_books_.end();) {
      Lane::checkpoint();
      search_->update_book(*book);
      book = altered_books_.erase(book);
    }
    search_->set_behind(false);
    is_ready_ = had_caught_up;
  } catch (const std::exception& error) {
    if (pacer_.is_stopping()) return;
    log::warning(fmt::format("the search index falls behind: {}", error.what()));
    pacer_.pause(10 * between_looks);
  }
}

std::string Follower::why_unready() const {
  const std::scoped_lock lock(mutex_);
  if (is_stuck_ || (!is_ready_ && !obstacle_.empty())) return obstacle_;
  return is_ready_ ? "" : "it has yet to catch up";
}

std::string Follower::obstacle() const {
  const std::scoped_lock lock(mutex_);
  return obstacle_;
}

}  // namespace platen::store::cluster
