#pragma once

#include <filesystem>
#include <string>

#include "indexer/vision/endpoint.hpp"
#include "store/state_folder.hpp"

namespace platen::indexer {

/// A file by which the worker processes of one machine tell each other that a model's quota is used
/// up. The note lapses after a minute, so that a job that is retried asks the service again. If the
/// file cannot be read or written, each page finds out for itself.
class QuotaFile {
 public:
  QuotaFile(const store::StateFolder& state, const Endpoint& endpoint);

  /// Why no page is to be sent just now; usually empty.
  [[nodiscard]] std::string reason_to_stop() const;
  /// Whether the service has taken any page since that moment.
  [[nodiscard]] bool has_answered_since(Moment moment) const;

  void note_used_up(const std::string& cause) const;
  void note_answer() const;

 private:
  /// 0 if there is no such file.
  [[nodiscard]] Moment written_at(const char* extension) const;
  void write(const char* extension, const std::string& text) const;

  std::string path_;  ///< Without an extension.
};

}  // namespace platen::indexer
