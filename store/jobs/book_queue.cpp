#include "store/jobs/book_queue.hpp"

#include "store/database/keys.hpp"

namespace platen::store {
namespace {

/// The step's number, book id.
constexpr IndexTable queued_books_table{"queued_books"};
/// Book id. The queue of `articles` was stored before there was a table for all steps.
constexpr IndexTable unsegmented_table{"unsegmented"};

struct BookQueue {
  const IndexTable* table;
  std::string prefix;

  [[nodiscard]] std::string key(std::string_view book_id) const {
    return prefix + std::string(book_id);
  }
};

BookQueue queue_of(StepId step) {
  if (step == articles_step) return {&unsegmented_table, ""};
  return {&queued_books_table, big_endian(static_cast<std::uint8_t>(step), 1)};
}

}  // namespace

TableList book_queue_tables() {
  return {&queued_books_table, &unsegmented_table};
}

bool is_book_queued(const Snapshot& now, StepId step, std::string_view book_id) {
  const BookQueue queue = queue_of(step);
  return now.get(*queue.table, queue.key(book_id)).has_value();
}

void each_queued_book(const Snapshot& now, StepId step, const Snapshot::Visit<std::string>& visit) {
  const BookQueue queue = queue_of(step);
  now.scan(*queue.table, queue.prefix, [&](std::string_view key, std::string_view) {
    return visit(std::string(key.substr(queue.prefix.size())));
  });
}

void set_book_queued(Editor& editor, StepId step, std::string_view book_id, bool is_queued) {
  const BookQueue queue = queue_of(step);
  editor.link(*queue.table, queue.key(book_id), "", is_queued);
}

void unqueue_book(Editor& editor, std::string_view book_id) {
  // The catalogue does not know which steps there are. Sealing the pack sees to `articles`.
  for (int number = static_cast<int>(articles_step) + 1; number <= UINT8_MAX; ++number)
    set_book_queued(editor, static_cast<StepId>(number), book_id, false);
}

}  // namespace platen::store
