#pragma once

#include <memory>
#include <string>

#include "server/http/message.hpp"
#include "support/io/spool.hpp"

namespace platen::server {

/// Text that may change at any time. It is sent gzipped where that is accepted, and revalidated by
/// its ETag.
class Document {
 public:
  explicit Document(std::string text);
  /// For text that may be too large for memory.
  Document(Spool text, const std::filesystem::path& scratch_folder);

  [[nodiscard]] Response respond(const Request& request, std::string_view media_type) const;
  [[nodiscard]] std::size_t bytes() const { return plain_->size() + packed_->size(); }

 private:
  std::string tag_;
  std::shared_ptr<const ByteSource> packed_;
  std::shared_ptr<const ByteSource> plain_;
};

}  // namespace platen::server
