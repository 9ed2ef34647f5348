#pragma once

#include <functional>
#include <optional>
#include <string>

#include "support/io/file.hpp"
#include "support/s3/transport.hpp"

namespace platen::s3 {

/// The metadata of one version of an object in a bucket.
struct Object {
  Location location;
  std::uint64_t size = 0;
  std::string etag;  ///< Without its quotes.
  Moment modified_at = 0;

  /// The version as a FileStamp, in which a hash of the ETag stands for the inode.
  [[nodiscard]] FileStamp stamp() const;
};

/// The operations of S3 that Platen needs. Each throws as Transport::send. Thread-safe.
class Client {
 public:
  explicit Client(const Settings::S3& settings) : transport_(settings) {}

  std::optional<Object> find(const Location& location);
  /// Fetches a small object whole. Returns nothing if there is no such object.
  std::optional<std::string> get(const Location& location);
  /// Returns nothing if the object is gone, or has another size or ETag by now. An empty ETag
  /// matches any.
  std::optional<std::string> get_range(const Object& object, std::uint64_t offset,
                                       std::uint64_t count);

  struct Listing {
    std::vector<Object> objects;
    std::vector<Location> folders;
  };
  enum class Depth { one_level, all_levels };
  /// Lists the entries of `folder` whose names begin with `start`. Asks for no more once it has
  /// `enough` entries.
  Listing list(const Location& folder, Depth depth, std::string_view start = {},
               std::size_t enough = SIZE_MAX);

  /// The object appears whole or not at all.
  void put(const Location& location, const ByteSource& content);
  /// Copies inside the store, without fetching the object. False if there is no such object.
  bool copy(const Location& from, const Location& to);
  void remove(const Location& location);

  [[nodiscard]] Traffic traffic() const { return transport_.traffic(); }

 private:
  void put_in_parts(const Location& location, const ByteSource& content);

  Transport transport_;
};

}  // namespace platen::s3
