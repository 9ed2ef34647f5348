#pragma once

#include <memory>
#include <optional>
#include <string>

#include "services/context.hpp"
#include "support/io/named_lock.hpp"

namespace platen::services {

class OpenCatalogue;

/// Opens a state folder, its catalogue and its library, and owns the Context that services get.
class Workspace {
 public:
  /// For serving or indexing a library. Its state folder and catalogue are made if they are
  /// missing.
  Workspace(const Settings& settings, const std::string& library, Context::Mode mode);
  /// For a command on the state folder that the settings name, which must exist. It has no library.
  explicit Workspace(const Settings& settings);
  ~Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  /// Adds the library for a command: `given`, or else the one that the state was last used with.
  void open_library(const std::string& given);

  [[nodiscard]] const Context& context() const { return *context_; }

 private:
  std::unique_ptr<store::Library> library_;
  std::unique_ptr<OpenCatalogue> catalogue_;
  std::optional<NamedLock> claim_;  ///< Keeps other libraries from the state folder.
  std::unique_ptr<Context> context_;
};

}  // namespace platen::services
