#include "store/library_claim.hpp"

#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/pages/tables.hpp"
#include "support/error.hpp"
#include "support/io/atomic_file.hpp"

namespace platen::store {
namespace {

constexpr std::string_view library_lock_name = "library";
constexpr std::size_t books_sampled = 20;

/// The first pages of books from all over the library.
std::vector<Scan> sample_of(const Snapshot& catalogue) {
  const std::vector<std::string> ids = shelved_book_ids(catalogue);
  std::vector<Scan> sample;
  for (std::size_t i = 0; i < ids.size(); i += 1 + (ids.size() / books_sampled)) {
    for (const Page& page : pages_of(catalogue, ids[i], 1)) sample.push_back(page.leaf.scan);
  }
  return sample;
}

bool has_any(const Library& library, const std::vector<Scan>& sample) {
  return std::ranges::any_of(sample, [&](const Scan& scan) {
    try {
      const auto file = library.open_file(scan.source.file);
      return file && file->size() == scan.stamp.size;
    } catch (const Error&) {
      return false;
    }
  });
}

bool is_another_library(const Library& library, const std::string& before,
                        const Catalogue& catalogue) {
  // A scan knows its books again in a folder above, or in one below that holds them all.
  const std::string path = library.real_location();
  if (before.starts_with(path + '/')) return false;
  if (path.starts_with(before + '/')) {
    return catalogue.read([&](const Snapshot& now) {
      std::int64_t pages = 0;
      each_book_in(now, path.substr(before.size() + 1), [&](const Book& book) {
        pages += tally_of(now, book.id).pages;
        return true;
      });
      return pages < tally_of(now, library_tally).pages;
    });
  }
  const std::vector<Scan> sample = catalogue.read(sample_of);
  try {
    return !sample.empty() && !has_any(library, sample) &&
           has_any(*Library::at(before, {.follow_outside_links = true}), sample);
  } catch (const Error&) {
    return false;  // It has moved away.
  }
}

void change_library(const Library& library, const std::string& before, const Catalogue& catalogue,
                    const StateFolder& state) {
  if (!NamedLock::try_take(state.locks(), library_lock_name)) {
    fail(Fault::conflict,
         "the state folder {} is in use with the library {}: give this library its own with "
         "--state, or stop the other Platen first if the library has moved",
         state.root().string(), before);
  }
  if (is_another_library(library, before, catalogue)) {
    fail(Fault::conflict,
         "the state folder {} belongs to the library {}, whose books are still there and are not "
         "all in {}: give this library its own with --state. If it does replace the other, remove "
         "the "
         "file {}",
         state.root().string(), before, library.real_location(), state.library().string());
  }
}

}  // namespace

NamedLock claim_state_for(const Library& library, const Catalogue& catalogue,
                          const StateFolder& state) {
  const auto claiming = NamedLock::take(state.locks(), "claiming");
  const std::string before = FileStamp::of(state.library()) ? read_file(state.library()) : "";
  if (before != library.real_location()) {
    if (!before.empty()) change_library(library, before, catalogue, state);
    try {
      write_atomically(state.library(), library.real_location());
    } catch (const Error& error) {
      if (error.fault() != Fault::disk_full) throw;
    }
  }
  return NamedLock::take(state.locks(), library_lock_name, NamedLock::Mode::shared);
}

}  // namespace platen::store
