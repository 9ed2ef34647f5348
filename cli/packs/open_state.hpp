#pragma once

#include "cli/workspace.hpp"

namespace platen::cli {

/// Throws Fault::bad_setting if the settings name none.
store::StateFolder named_state(const Settings& settings);
/// Also throws unless it has a catalogue.
store::StateFolder existing_state(const Settings& settings);

/// The one that is `given`, or else the one that the state folder was last used with.
std::unique_ptr<store::Library> library_of(const store::StateFolder& state,
                                           const Settings& settings, const std::string& given);

/// By its id, or by its path in the library.
store::Book book_named(const store::Snapshot& catalogue, std::string_view name);

/// A state folder that exists, and its library if that is needed.
class OpenState {
 public:
  explicit OpenState(const CommonOptions& options) : OpenState(start_with_settings(options)) {}

  /// Without a name, the one that the state folder was last used with.
  void open_library(const std::string& given);

  [[nodiscard]] const indexer::Context& context() const { return context_; }
  /// One that has pages.
  [[nodiscard]] store::Book book(std::string_view name) const;
  template <class Look>
  [[nodiscard]] std::invoke_result_t<Look, const store::Snapshot&> read(const Look& look) const {
    return context_.catalogue->read(look);
  }

 private:
  explicit OpenState(const Settings& settings);

  store::StateFolder state_;
  Records records_;
  std::unique_ptr<store::Library> library_;
  indexer::Context context_;
};

}  // namespace platen::cli
