#include "cli/packs/open_state.hpp"

#include "store/catalogue_safety.hpp"
#include "support/error.hpp"
#include "support/log.hpp"
#include "support/s3/location.hpp"

namespace platen::cli {

namespace fs = std::filesystem;
using store::Book;
using store::Snapshot;

store::StateFolder named_state(const Settings& settings) {
  const std::string& folder = settings.state.folder;
  if (folder.empty()) {
    fail(Fault::bad_setting,
         "name the state folder with --state; serve and index print it as they start");
  }
  return store::StateFolder::as_noted(fs::absolute(folder));
}

store::StateFolder existing_state(const Settings& settings) {
  store::StateFolder state = named_state(settings);
  store::refuse_lost_catalogue(state);
  if (!fs::exists(state.catalogue()))
    fail(Fault::bad_setting, "there is no catalogue in {}", settings.state.folder);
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

OpenState::OpenState(const Settings& settings)
    : state_(with_bucket(existing_state(settings), settings)),
      records_(settings, state_),
      context_{settings,           nullptr, &records_.catalogue(),
               &records_.search(), state_,  records_.replica()} {
  try {
    if (context_.replica != nullptr) context_.replica->catch_up();
  } catch (const Error& error) {
    log::warning(fmt::format("this node may be behind the others: {}", error.what()));
  }
}

Book OpenState::book(std::string_view name) const {
  return read([&](const Snapshot& now) { return now.listed_book(book_named(now, name).id); });
}

std::unique_ptr<store::Library> library_of(const store::StateFolder& state,
                                           const Settings& settings, const std::string& given) {
  const fs::path folder =
      given.empty() && fs::exists(state.library()) ? read_file(state.library()) : given;
  if (folder.empty()) fail(Fault::bad_setting, "name the folder of scans with --library");
  if (given.empty() && !s3::is_url(folder.native()) && !fs::is_directory(folder))
    fail(Fault::bad_setting, "the library is no longer at {}: name it with --library",
         folder.string());
  return store::Library::at(folder, {settings.library.follow_outside_links});
}

void OpenState::open_library(const std::string& given) {
  library_ = library_of(state_, context_.settings, given);
  context_.library = library_.get();
}

}  // namespace platen::cli
