#pragma once

#include "store/library/library.hpp"

namespace platen::store {

class LibraryFolder final : public Library {
 public:
  /// Throws Fault::bad_setting if `root` is no folder that can be read.
  LibraryFolder(const std::filesystem::path& root, bool follow_outside_links);

  [[nodiscard]] std::string location() const override { return root_; }
  [[nodiscard]] std::string real_location() const override;
  [[nodiscard]] Traits traits() const override { return {}; }
  [[nodiscard]] bool is_empty() const override;
  void hide(const std::filesystem::path& folder) override;

  [[nodiscard]] std::shared_ptr<const StampedSource> open_file(
      std::string_view path) const override;
  [[nodiscard]] std::optional<std::vector<Entry>> entries(std::string_view folder) const override;
  [[nodiscard]] Contents examine(std::string_view folder) const override;
  [[nodiscard]] std::optional<std::filesystem::path> resolve(std::string_view path) const override;
  [[nodiscard]] std::optional<std::string> link_target(std::string_view path) const override;
  [[nodiscard]] std::optional<FileStamp> stamp_of_folder(std::string_view folder) const override {
    return FileStamp::of(root_ / folder);
  }
  [[nodiscard]] std::optional<std::vector<std::string>> names_in(
      std::string_view folder) const override;

 protected:
  [[nodiscard]] std::vector<std::string> completions_of(std::string_view id) const override;
  [[nodiscard]] bool is_worth_searching(std::string_view /*id*/) const override { return true; }

 private:
  std::filesystem::path root_;
  std::vector<std::filesystem::path> hidden_;
  bool follow_outside_links_;
};

}  // namespace platen::store
