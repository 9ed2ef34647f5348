#include "services/indexing/library_check.hpp"

#include <cstdlib>

#include "services/access/policy.hpp"
#include "services/workspace/locations.hpp"
#include "store/packs/files.hpp"

namespace platen::services {
namespace {

/// Decoders need scratch space, which the state folder usually gives them.
struct TemporaryState {
  TemporaryState() {
    std::string path = std::filesystem::temp_directory_path() / "platen-check-XXXXXX";
    if (mkdtemp(path.data()) == nullptr)
      fail_with_errno("cannot make the temporary folder " + path);
    folder = store::StateFolder(path);
    std::filesystem::create_directory(folder.scratch());
  }
  ~TemporaryState() { store::files::remove_folder(folder.root()); }
  TemporaryState(const TemporaryState&) = delete;
  TemporaryState& operator=(const TemporaryState&) = delete;

  store::StateFolder folder{""};
};

}  // namespace

CheckRest check_library(const Settings& settings, const Principal& principal,
                        const std::string& library, bool compares_checksums,
                        const std::function<void(const CheckedBook&)>& visit) {
  require(principal, Action::administer);
  const auto opened = store::Library::at(library, {settings.library.follow_outside_links});
  if (!settings.state.folder.empty()) hide_state(*opened, named_state(settings));
  if (!settings.packs.bucket.empty()) opened->hide(bucket_in(settings));
  const TemporaryState state;
  opened->hide(state.folder.root());
  return indexer::audit_library({settings, opened.get(), nullptr, nullptr, state.folder},
                                compares_checksums, visit);
}

}  // namespace platen::services
