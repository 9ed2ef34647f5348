#include "cli/packs/open_state.hpp"

#include "support/error.hpp"

namespace platen::cli {

namespace fs = std::filesystem;
using store::Book;
using store::Snapshot;

store::StateFolder existing_state(const CommonOptions& options) {
  const std::string folder = start_with_settings(options).state.folder;
  if (folder.empty()) {
    fail(Fault::bad_setting,
         "name the state folder with --state; serve and index print it as they start");
  }
  store::StateFolder state(fs::absolute(folder));
  if (!fs::exists(state.catalogue()))
    fail(Fault::bad_setting, "there is no catalogue in {}", folder);
  return state;
}

Book book_named(const Snapshot& catalogue, std::string_view name) {
  while (name.ends_with('/')) name.remove_suffix(1);
  auto book = catalogue.book(name);
  if (!book) book = catalogue.book_at(name == "." ? "" : name);
  if (!book || book->added_at == 0) {
    fail(Fault::not_found,
         "there is no book with the id or path \"{}\"; platen pack list shows them", name);
  }
  return std::move(*book);
}

OpenState::OpenState(const CommonOptions& options)
    : state_(existing_state(options)),
      catalogue_(state_.catalogue()),
      search_(catalogue_, state_),
      context_{start_with_settings(options), nullptr, &catalogue_, &search_, state_} {}

Book OpenState::book(std::string_view name) const {
  return read([&](const Snapshot& now) { return now.listed_book(book_named(now, name).id); });
}

void OpenState::open_library(const std::string& given) {
  const fs::path folder =
      given.empty() && fs::exists(state_.library()) ? read_file(state_.library()) : given;
  if (given.empty() && !fs::is_directory(folder))
    fail(Fault::bad_setting, "the library is no longer at {}: name it with --library",
         folder.string());
  context_.library = &library_.emplace(folder, context_.settings.library.follow_outside_links);
}

}  // namespace platen::cli
