#include "cli/workspace.hpp"

#include <csignal>
#include <cstdlib>
#include <iostream>

#include <sys/resource.h>

#include "imaging/vips/environment.hpp"
#include "store/library_claim.hpp"
#include "store/packs/files.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/log.hpp"
#include "support/process/child_process.hpp"
#include "support/s3/objects.hpp"

namespace platen::cli {
namespace {

namespace fs = std::filesystem;

/// The usual soft limit of 1024 is below what the default settings may open.
void raise_open_file_limit() {
  rlimit limit{};
  if (getrlimit(RLIMIT_NOFILE, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
}

fs::path absolute_path_in(const char* variable) {
  const char* value = std::getenv(variable);
  return value != nullptr && value[0] == '/' ? value : "";
}

store::StateFolder prepared_state(const Settings& settings, const store::Library& library) {
  const std::string path = library.real_location();
  const store::StateFolder state = store::StateFolder::as_noted(
      settings.state.folder.empty()
          ? data_folder() / (library.name().substr(0, 64) + '-' + sha256_hex(path).substr(0, 12))
          : fs::absolute(settings.state.folder));
  state.prepare();
  return with_bucket(state, settings);
}

}  // namespace

Settings start_with_settings(const CommonOptions& options) {
  Settings settings = load_settings(options.config, process_environment());
  if (options.state) settings.state.folder = *options.state;
  log::set_level(settings.log.level);
  if (settings.log.format == "json") log::use_json();
  raise_open_file_limit();
  s3::configure(settings.s3);
  imaging::vips::prepare_environment();
  std::ignore = std::signal(SIGPIPE, SIG_IGN);
  std::ignore = std::signal(SIGXFSZ, SIG_IGN);
  return settings;
}

fs::path data_folder() {
  if (const fs::path data = absolute_path_in("XDG_DATA_HOME"); !data.empty())
    return data / "platen";
  const fs::path home = absolute_path_in("HOME");
  if (home.empty())
    fail(Fault::bad_setting, "HOME is not set, so give a state folder with --state");
  return home / ".local/share/platen";
}

std::string bucket_in(const Settings& settings) {
  if (settings.packs.bucket.empty()) return "";
  try {
    return s3::Location::of(settings.packs.bucket).url();
  } catch (const Error& error) {
    fail(error.fault(), "packs.bucket: {}", error.what());
  }
}

store::StateFolder with_bucket(store::StateFolder state, const Settings& settings) {
  if (!settings.packs.bucket.empty()) state.use_bucket(bucket_in(settings));
  s3::place_cache(state.cache(),
                  (settings.s3.cache_mb << 20) - indexer::cache_bytes_of_workers(settings));
  return state;
}

void hide_state(store::Library& library, const store::StateFolder& state) {
  for (const fs::path& folder : {state.local_packs(), state.cache(), state.packs()})
    library.hide(folder);
}

fs::path site_folder() {
  const fs::path beside = program_folder() / "site";
  return fs::exists(beside) ? beside
                            : (program_folder() / PLATEN_SITE_FROM_PROGRAM).lexically_normal();
}

Workspace::Workspace(Settings settings, const std::string& library)
    : library_(store::Library::at(library, {settings.library.follow_outside_links,
                                            settings.s3.fresh_seconds * one_second})),
      state_(prepared_state(settings, *library_)),
      records_(settings, state_),
      context_{std::move(settings), library_.get(), &records_.catalogue(),
               &records_.search(),  state_,         records_.replica()} {
  hide_state(*library_, state_);
  if (context_.replica == nullptr && !context_.catalogue->membership().cluster.empty())
    fail(Fault::bad_setting, "cluster.nats must be set, since {} is a cluster's node",
         state_.root().string());
  check_buckets();
  claim_ = store::claim_state_for(*library_, records_.catalogue(), state_);
}

/// At the first start a failure is likely a mistake. Later it is likely an outage, and passes.
void Workspace::check_buckets() const {
  try {
    if (library_->traits().has_outages) std::ignore = library_->is_empty();
    // A catalogue that lacks a cluster's files would have them removed.
    if (!state_.bucket().empty() && !store::files::folders_in(state_.cluster_files()).empty() &&
        context_.replica == nullptr) {
      fail(Fault::bad_setting,
           "packs.bucket belongs to a cluster, as {} shows: set cluster.nats, or choose another "
           "prefix",
           state_.cluster_files().string());
    }
  } catch (const Error& error) {
    const bool has_books = context_.catalogue->read(
        [](const store::Snapshot& now) { return now.tally(store::library_tally).pages > 0; });
    if (!has_books || error.fault() != Fault::busy) throw;
    log::warning(error.what());
  }
}

void Workspace::announce() const {
  std::cout << "Library: " << library_->real_location() << "\nState:   " << state_.root().string()
            << '\n';
  if (!state_.bucket().empty()) std::cout << "Packs:   " << state_.bucket() << '\n';
  if (context_.replica != nullptr)
    std::cout << "Cluster: " << context_.settings.cluster.name << '\n';
}

}  // namespace platen::cli
