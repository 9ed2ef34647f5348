#pragma once

#include "store/library/library.hpp"
#include "support/concurrency/expiring_cache.hpp"
#include "support/s3/objects.hpp"

namespace platen::store {

/// The objects under a prefix. A slash in a key parts folders.
class LibraryBucket final : public Library {
 public:
  LibraryBucket(s3::Location root, Moment freshness);

  [[nodiscard]] std::string location() const override { return root_.url(); }
  [[nodiscard]] std::string real_location() const override { return root_.url(); }
  [[nodiscard]] Traits traits() const override {
    return {.has_costly_requests = true, .has_outages = true, .parallel_reads = 16};
  }
  [[nodiscard]] bool is_empty() const override;
  void hide(const std::filesystem::path& folder) override;

  [[nodiscard]] std::shared_ptr<const StampedSource> open_file(
      std::string_view path) const override;
  [[nodiscard]] std::optional<std::vector<Entry>> entries(std::string_view folder) const override;
  [[nodiscard]] Contents examine(std::string_view folder) const override;
  [[nodiscard]] std::optional<std::filesystem::path> resolve(std::string_view path) const override;
  [[nodiscard]] std::optional<std::string> link_target(std::string_view /*path*/) const override {
    return std::nullopt;
  }
  [[nodiscard]] std::optional<FileStamp> stamp_of_folder(std::string_view folder) const override;
  [[nodiscard]] std::optional<std::vector<std::string>> names_in(
      std::string_view folder) const override;

 protected:
  [[nodiscard]] std::vector<std::string> completions_of(std::string_view id) const override;
  [[nodiscard]] bool is_worth_searching(std::string_view id) const override;

 private:
  struct Sighting {
    std::optional<s3::Object> object;
    s3::ChangeFlag has_changed;
  };

  [[nodiscard]] bool may_serve(std::string_view path) const;
  [[nodiscard]] Contents list(std::string_view folder, std::string_view start,
                              std::size_t enough) const;
  [[nodiscard]] std::shared_ptr<const Contents> recent_listing(std::string_view folder,
                                                               std::string_view start = {}) const;

  s3::Location root_;
  std::optional<s3::Location> hidden_;
  Moment freshness_;
  mutable ExpiringCache<Sighting> objects_;
  mutable ExpiringCache<Contents> listings_;
};

}  // namespace platen::store
