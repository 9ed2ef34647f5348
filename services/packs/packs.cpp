#include "services/packs/packs.hpp"

#include "services/access/policy.hpp"
#include "services/packs/lookups.hpp"
#include "store/books/tables.hpp"
#include "store/books/tallies.hpp"
#include "store/packs/verify.hpp"
#include "store/published/site_export.hpp"
#include "store/recovery/catalogue_safety.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::services {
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
  for (const auto& ids :
       {store::shelved_book_ids(catalogue), store::withdrawn_book_ids(catalogue)}) {
    for (const std::string& id : ids) {
      const store::Tally tally = store::tally_of(catalogue, id);
      if (tally.pages > 0 || tally.tile_bytes > 0) books.push_back(book_named(catalogue, id));
    }
  }
  return books;
}

std::string_view state_of(const store::Tally& tally) {
  if (tally.pages == 0) return "withdrawn";
  if (tally.left(store::tiles_step) > 0) return "unfinished";
  return tally.failures() > 0 ? "failed" : "done";
}

/// The page that shows an export, with its own copy of the viewer.
void copy_viewer(const fs::path& web_folder, const fs::path& out) {
  const auto options = fs::copy_options::recursive | fs::copy_options::overwrite_existing;
  fs::copy(web_folder / "export", out, options);
  fs::copy(web_folder / "assets/blank.png", out / "blank.png", options);
  fs::copy(web_folder / "assets/openseadragon", out / "openseadragon", options);
}

}  // namespace

std::vector<PackSummary> list_packs(const Context& context, const Principal& principal,
                                    const std::vector<std::string>& books) {
  require(principal, Action::administer);
  std::vector<PackSummary> packs;
  context.read([&](const Snapshot& now) {
    for (const Book& book : chosen_books(now, books)) {
      const store::Tally tally = store::tally_of(now, book.id);
      packs.push_back({book.id, book.source.path, book.source.description.title, tally.pages,
                       tally.tiled, tally.tile_bytes, state_of(tally),
                       store::versions_of(now, book.id).active});
    }
  });
  return packs;
}

PackCheck verify_packs(
    const Context& context, const Principal& principal, const std::vector<std::string>& books,
    const std::function<void(const std::string& title, const store::Problem&)>& report) {
  require(principal, Action::administer);
  store::verify_catalogue(*context.catalogue, context.state);
  PackCheck check;
  for (const Book& book :
       context.read([&](const Snapshot& now) { return chosen_books(now, books); })) {
    const store::Verdict verdict = store::verify_pack(*context.catalogue, context.state, book.id);
    ++check.packs;
    check.files += verdict.files;
    check.bytes += verdict.bytes;
    check.problems += std::ssize(verdict.problems);
    for (const store::Problem& problem : verdict.problems) {
      check.has_lasting_damage |=
          problem.source.starts_with("packs/_") || contains(problem.source, "/images/");
      report(book.source.description.title, problem);
    }
  }
  return check;
}

std::int64_t export_site(const Context& context, const Principal& principal,
                         const SiteExport& site) {
  const Book book = administered_book(context, principal, site.book);
  const fs::path& out = site.folder;
  if (fs::exists(out) && !(fs::is_directory(out) && fs::is_empty(out)))
    fail(Fault::conflict, "{} is not an empty folder, and nothing is overwritten", out.string());
  try {
    const std::size_t pages =
        store::export_book(*context.catalogue, context.state, book, out, site.base_url);
    copy_viewer(site.web_folder, out);
    return static_cast<std::int64_t>(pages);
  } catch (...) {
    // Leaves it as empty as it was, so that the command can be run again.
    std::error_code error;
    for (const char* name : {"iiif", "manifest.json"}) fs::remove_all(out / name, error);
    throw;
  }
}

}  // namespace platen::services
