#pragma once

#include <string>
#include <string_view>

namespace platen::s3 {

/// Whether the text starts with s3://, in any letter case.
bool is_url(std::string_view text);

/// The address of an object in a bucket, or of the folder that a prefix stands for.
struct Location {
  std::string bucket;
  std::string key;  ///< With no slash at either end; empty for the whole bucket.

  /// The key is taken as it is written, without percent-decoding, as other S3 tools take it.
  /// Throws Fault::bad_setting.
  static Location of(std::string_view url);

  [[nodiscard]] std::string url() const;
  [[nodiscard]] Location operator/(std::string_view path) const;
  /// What the keys in this folder start with.
  [[nodiscard]] std::string prefix() const { return key.empty() ? "" : key + '/'; }
  /// Whether `other` is this location or lies below it.
  [[nodiscard]] bool holds(const Location& other) const {
    return bucket == other.bucket && (other.key + '/').starts_with(prefix());
  }
};

}  // namespace platen::s3
