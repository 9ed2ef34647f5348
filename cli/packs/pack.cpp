#include "cli/packs/pack.hpp"

#include <algorithm>
#include <iostream>

#include <nlohmann/json.hpp>

#include "cli/packs/open_state.hpp"
#include "cli/progress.hpp"
#include "store/catalogue_safety.hpp"
#include "store/packs/export.hpp"
#include "store/packs/verify.hpp"
#include "support/error.hpp"
#include "support/process/child_process.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

namespace fs = std::filesystem;
using store::Book;
using store::Snapshot;

/// Those that are named, or else all that have pages or still have tiles.
std::vector<Book> chosen_books(const Snapshot& catalogue, const std::vector<std::string>& names) {
  std::vector<Book> books;
  books.reserve(names.size());
  for (const std::string& name : names) books.push_back(book_named(catalogue, name));
  if (!names.empty()) return books;
  for (const auto& ids : {catalogue.shelved_book_ids(), catalogue.withdrawn_book_ids()}) {
    for (const std::string& id : ids) {
      const store::Tally tally = catalogue.tally(id);
      if (tally.pages > 0 || tally.tile_bytes > 0) books.push_back(book_named(catalogue, id));
    }
  }
  return books;
}

std::string_view state_of(const store::Tally& tally) {
  if (tally.pages == 0) return "withdrawn";
  if (tally.left(store::JobType::tiles) > 0) return "unfinished";
  return tally.failures() > 0 ? "failed" : "done";
}

std::string checked_base_url(std::string url) {
  while (url.ends_with('/')) url.pop_back();
  const bool is_web = url.starts_with("http://") || url.starts_with("https://");
  if (!is_web || url.find_first_of(" ?#\"<>") != std::string::npos) {
    fail(Fault::bad_setting,
         "--base-url must be an address such as https://example.org/books/atlas");
  }
  return url;
}

/// The page that shows an export, with its own copy of the viewer.
void copy_viewer(const fs::path& out) {
  const fs::path site = site_folder();
  const auto options = fs::copy_options::recursive | fs::copy_options::overwrite_existing;
  fs::copy(site / "export", out, options);
  fs::copy(site / "assets/openseadragon", out / "openseadragon", options);
}

}  // namespace

void list_packs(const PackOptions& options) {
  const OpenState state(options.common);
  const store::Catalogue& catalogue = *state.context().catalogue;
  std::vector<std::tuple<Book, store::Tally, store::PackVersions>> packs;
  catalogue.read([&](const Snapshot& snapshot) {
    for (const Book& book : chosen_books(snapshot, options.books))
      packs.emplace_back(book, snapshot.tally(book.id), snapshot.versions_of(book.id));
  });
  if (options.as_json) {
    using Json = nlohmann::ordered_json;
    Json list = Json::array();
    for (const auto& [book, tally, versions] : packs) {
      list.push_back({{"id", book.id},
                      {"path", book.binding.path},
                      {"title", book.binding.description.title},
                      {"pageCount", tally.pages},
                      {"tiled", tally.tiled},
                      {"tileBytes", tally.tile_bytes},
                      {"state", state_of(tally)},
                      {"version", versions.active}});
    }
    std::cout << Json{{"packs", list}}.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
    return;
  }
  constexpr std::string_view row = "{:16}  {:>6}  {:>6}  {:>9}  {:10}  {:>7}  {}\n";
  std::cout << fmt::format(row, "BOOK", "PAGES", "TILED", "SIZE", "STATE", "VERSION", "PATH");
  for (const auto& [book, tally, versions] : packs) {
    std::cout << fmt::format(row, book.id, tally.pages, tally.tiled, size_text(tally.tile_bytes),
                             state_of(tally), versions.active,
                             book.binding.path.empty() ? "." : printable(book.binding.path));
  }
}

bool verify_packs(const PackOptions& options) {
  const OpenState opened(options.common);
  const store::StateFolder& state = opened.context().state;
  store::Catalogue& catalogue = *opened.context().catalogue;
  store::verify_catalogue(catalogue, state);
  const auto books = catalogue.read(
      [&](const Snapshot& snapshot) { return chosen_books(snapshot, options.books); });
  std::int64_t files = 0;
  std::int64_t problems = 0;
  std::uint64_t bytes = 0;
  bool has_lasting_damage = false;
  for (const Book& book : books) {
    const store::Verdict verdict = store::verify_pack(catalogue, state, book.id);
    files += verdict.files;
    bytes += verdict.bytes;
    problems += std::ssize(verdict.problems);
    for (const auto& [source, cause] : verdict.problems) {
      has_lasting_damage |= source.starts_with("packs/_") || contains(source, "/images/");
      std::cout << printable(
                       fmt::format("{} ({}): {}", source, book.binding.description.title, cause))
                << '\n';
    }
  }
  std::cout << fmt::format("Checked {} with {}, {}: {}.\n", counted(std::ssize(books), "pack"),
                           counted(files, "file"), size_text(bytes),
                           problems == 0 ? "all sound" : counted(problems, "problem"));
  if (problems > 0)
    std::cout
        << "What is damaged or missing is made again by platen index, or by a running server.\n";
  if (has_lasting_damage)
    std::cout << "Not so page images, which platen pack images makes again, and the files of "
                 "versions that are not active.\n";
  return problems == 0;
}

void export_pack(const PackOptions& options) {
  const std::string base_url = checked_base_url(options.base_url);
  if (options.out.empty()) fail(Fault::bad_setting, "name the folder to write with --out");
  const OpenState opened(options.common);
  const store::StateFolder& state = opened.context().state;
  const store::Catalogue& catalogue = *opened.context().catalogue;
  const Book book = catalogue.read([&](const Snapshot& snapshot) {
    return snapshot.listed_book(book_named(snapshot, options.book).id);
  });
  if (fs::exists(options.out) && !(fs::is_directory(options.out) && fs::is_empty(options.out))) {
    fail(Fault::conflict, "{} is not an empty folder, and nothing is overwritten", options.out);
  }
  std::size_t pages = 0;
  try {
    pages = store::export_book(catalogue, state, book, options.out, base_url);
    copy_viewer(options.out);
  } catch (...) {
    // Leaves it as empty as it was, so that the command can be run again.
    std::error_code error;
    for (const char* name : {"iiif", "manifest.json"})
      fs::remove_all(fs::path(options.out) / name, error);
    throw;
  }
  std::cout << fmt::format(
      "Wrote {} to {}.\nServe that folder at {}/, with its manifest at {}/manifest.json.\n",
      counted(static_cast<std::int64_t>(pages), "page"), options.out, base_url, base_url);
}

}  // namespace platen::cli
