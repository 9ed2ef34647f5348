#include "services/workspace/workspace.hpp"

#include "services/workspace/locations.hpp"
#include "services/workspace/open_catalogue.hpp"
#include "store/books/tallies.hpp"
#include "store/library_claim.hpp"
#include "store/packs/files.hpp"
#include "support/error.hpp"
#include "support/log.hpp"

namespace platen::services {
namespace {

/// At the first start a failure is likely a mistake. Later it is likely an outage, and passes.
void check_remote_storage(const indexer::Context& opened) {
  try {
    if (opened.library->traits().has_outages) std::ignore = opened.library->is_empty();
    // A catalogue that lacks a cluster's files would have them removed.
    if (!opened.state.bucket().empty() &&
        !store::files::folders_in(opened.state.cluster_files()).empty() &&
        opened.replica == nullptr) {
      fail(Fault::bad_setting,
           "packs.bucket belongs to a cluster, as {} shows: set cluster.nats, or choose another "
           "prefix",
           opened.state.cluster_files().string());
    }
  } catch (const Error& error) {
    const bool has_books = opened.catalogue->read([](const store::Snapshot& now) {
      return store::tally_of(now, store::library_tally).pages > 0;
    });
    if (!has_books || error.fault() != Fault::busy) throw;
    log::warning(error.what());
  }
}

indexer::Context context_of(const Settings& settings, const store::Library* library,
                            OpenCatalogue& opened, const store::StateFolder& state) {
  return {settings, library, &opened.catalogue(), &opened.search(), state, opened.replica()};
}

}  // namespace

Workspace::Workspace(const Settings& settings, const std::string& library, Context::Mode mode)
    : library_(store::Library::at(library, {settings.library.follow_outside_links,
                                            settings.s3.fresh_seconds * one_second})) {
  const store::StateFolder state = state_for(settings, *library_);
  catalogue_ = std::make_unique<OpenCatalogue>(settings, state);
  hide_state(*library_, state);
  const indexer::Context opened = context_of(settings, library_.get(), *catalogue_, state);
  if (opened.replica == nullptr && !opened.catalogue->membership().cluster.empty())
    fail(Fault::bad_setting, "cluster.nats must be set, since {} is a cluster's node",
         state.root().string());
  check_remote_storage(opened);
  claim_ = store::claim_state_for(*library_, *opened.catalogue, state);
  context_ = std::make_unique<Context>(opened, mode);
}

Workspace::Workspace(const Settings& settings) {
  const store::StateFolder state = with_bucket(existing_state(settings), settings);
  catalogue_ = std::make_unique<OpenCatalogue>(settings, state);
  context_ = std::make_unique<Context>(context_of(settings, nullptr, *catalogue_, state),
                                       Context::Mode::command);
  try {
    if (context_->replica != nullptr) context_->replica->catch_up();
  } catch (const Error& error) {
    log::warning(fmt::format("this node may be behind the others: {}", error.what()));
  }
}

Workspace::~Workspace() = default;

void Workspace::open_library(const std::string& given) {
  library_ = library_of(context_->state, context_->settings, given);
  context_->add_library(*library_);
}

}  // namespace platen::services
