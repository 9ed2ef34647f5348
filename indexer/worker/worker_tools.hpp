#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <typeindex>

#include "indexer/worker/messages.hpp"
#include "indexer/worker/source_reader.hpp"

namespace platen::indexer {

/// What a task has to work with in a worker process: the library, the packs, and whatever earlier
/// tasks have kept. There is no catalogue. It lasts as long as the process, and is for one thread.
class WorkerTools {
 public:
  using Announce = std::function<void(const std::string& source)>;

  WorkerTools(const WorkerSetup& setup, Announce announce)
      : state_(setup.state, setup.packs),
        library_(store::Library::at(setup.library, {setup.follow_outside_links})),
        opener_(*library_, state_.scratch()),
        sources_(*library_, opener_),
        announce_(std::move(announce)) {}

  [[nodiscard]] const store::StateFolder& state() const { return state_; }
  [[nodiscard]] const store::Library& library() const { return *library_; }
  store::PageOpener& opener() { return opener_; }
  SourceReader& sources() { return sources_; }
  /// Says which file is read next, so that a crash is blamed on it. It also restarts the timeout.
  void announce(const std::string& source) const { announce_(source); }

  /// The model, engine or cache that this process keeps under `name`. `load` returns a unique_ptr
  /// to a new one. It is called at the first use, and again if `version` is not the last one's.
  template <class Model, class Load>
  Model& keep(std::string name, std::string_view version, const Load& load) {
    Kept& kept = kept_[{typeid(Model), std::move(name)}];
    if (!kept.model || kept.version != version) {
      kept.model.reset();  // Two of them may not fit into the memory.
      kept.model = std::shared_ptr<Model>(load());
      kept.version = version;
    }
    return *static_cast<Model*>(kept.model.get());
  }

 private:
  struct Kept {
    std::string version;
    std::shared_ptr<void> model;
  };

  store::StateFolder state_;
  std::unique_ptr<store::Library> library_;
  store::PageOpener opener_;
  SourceReader sources_;
  Announce announce_;
  std::map<std::pair<std::type_index, std::string>, Kept> kept_;
};

}  // namespace platen::indexer
