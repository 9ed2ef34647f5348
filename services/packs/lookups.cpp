#include "services/packs/lookups.hpp"

#include "services/permitted.hpp"
#include "store/books/tables.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/verify.hpp"
#include "store/packs/versions.hpp"
#include "store/published/page_finder.hpp"
#include "store/versions/tables.hpp"
#include "support/error.hpp"

namespace platen::services {

store::Book book_named(const store::Snapshot& catalogue, std::string_view name) {
  while (name.ends_with('/')) name.remove_suffix(1);
  auto book = store::find_book(catalogue, name);
  if (!book) book = store::book_at(catalogue, name == "." ? "" : name);
  if (!book || book->added_at == 0) {
    fail(Fault::not_found,
         "there is no book with the id or path \"{}\"; platen pack list shows them", name);
  }
  return std::move(*book);
}

store::Book administered_book(const Context& context, const Principal& principal,
                              std::string_view name) {
  const std::string id =
      context.read([&](const store::Snapshot& now) { return book_named(now, name).id; });
  return permitted_book(context, principal, Action::administer, id);
}

store::PackVersions sealed_versions(const Context& context, const std::string& book_id) {
  store::seal_when_free(*context.catalogue, context.state, book_id,
                        store::recipe_of(context.settings));
  return context.read([&](const store::Snapshot& now) { return store::versions_of(now, book_id); });
}

void require_recorded_manifest(const Context& context, const std::string& book_id,
                               std::uint32_t version, const std::filesystem::path& folder) {
  const std::filesystem::path manifest = folder / "manifest.json";
  const std::string fault = store::fault_of(manifest, context.read([&](const store::Snapshot& now) {
    return store::manifest_hash_of(now, book_id, version);
  }));
  if (!fault.empty()) fail(Fault::damaged_file, "{}: {}", manifest.string(), fault);
}

std::uint32_t latest_candidate(const store::PackVersions& versions) {
  std::uint32_t latest = 0;
  for (const store::PackVersion& version : versions.all) {
    if (versions.status_of(version) == store::VersionStatus::candidate) latest = version.number;
  }
  return latest;
}

}  // namespace platen::services
