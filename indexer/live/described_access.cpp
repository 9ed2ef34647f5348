#include "indexer/live/described_access.hpp"

#include "indexer/deliveries/files/file_reader.hpp"
#include "indexer/deliveries/files/folder_roles.hpp"
#include "indexer/description/archive_item.hpp"
#include "indexer/description/broken_sheet.hpp"
#include "indexer/description/file_names.hpp"
#include "indexer/description/metadata_sheet.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"

namespace platen::indexer {

DescribedAccess::DescribedAccess(const store::Library& library, NotableFolders& folders,
                                 std::filesystem::path scratch_folder, Pixels usual_thumbnails)
    : folders_(&folders),
      scratch_folder_(std::move(scratch_folder)),
      usual_thumbnails_(usual_thumbnails),
      lent_(library, 4096),
      sheets_(library, 256) {}

AccessRule DescribedAccess::of_file(std::string_view path, const AccessRule& by_tomls) {
  const AccessRule rule = by_tomls.and_also(by_sheets(path));
  return is_lent(path, by_tomls)
             ? rule.and_also(AccessRule::of({.access = "login"}, usual_thumbnails_))
             : rule;
}

bool DescribedAccess::is_lent(std::string_view path, const AccessRule& by_tomls) {
  // From the file itself, and from a folder such as ITEM_jp2/ that it lies in.
  for (std::string_view entry = path;; entry = store::folder_of(entry)) {
    const std::string_view folder = store::folder_of(entry);
    const auto notable = folders_->in(folder);
    const bool is_only = notable->archive_metas.size() == 1;
    const std::string name = name_key(store::name_of(entry));
    for (const NotableFiles::OfItem& meta : notable->archive_metas) {
      const bool has_its_name =
          name.starts_with(meta.item + '_') || name.starts_with(meta.item + '.');
      const bool has_folder = is_only && (!meta.has_container || is_of_any_item(name) ||
                                          name_key(store::name_of(folder)) == meta.item);
      // Only a file that is about this very item overrules the Internet Archive.
      const std::string_view toml = by_tomls.stated_in;
      const bool is_overruled =
          by_tomls.is_stated && (toml_key_of(store::name_of(toml)) != "book" ||
                                 (is_only && store::folder_of(toml).size() >= folder.size()));
      if ((!has_its_name && !has_folder) || is_overruled) continue;
      const auto verdict = lent_.of(meta.path, "", [](const auto& file) {
        return is_restricted_item(description_in(*file));
      });
      if (verdict && *verdict) return true;
    }
    if (folder.empty() || !role_of_folder(store::name_of(folder))) return false;
  }
}

DescribedAccess::ClosingRows DescribedAccess::closing_rows_of(
    const std::shared_ptr<const ByteSource>& file) const {
  ClosingRows closing;
  try {
    const MetadataSheet sheet(file, scratch_folder_);
    for (const MetadataSheet::Row& row : sheet.rows()) {
      if (!row.access.empty())
        (row.access == "login" ? closing.login : closing.clickthrough).add(row.key, 0);
    }
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file) throw;
    closing.closes_all = seems_to_restrict(*file);
  }
  return closing;
}

AccessRule DescribedAccess::by_sheets(std::string_view path) {
  AccessRule rule;
  for (std::string_view scope = path; !scope.empty();) {
    scope = store::folder_of(scope);
    std::vector<std::string> sheets = folders_->in(scope)->sheets;
    if (folders_->in(scope)->has_metadata_folder)
      std::ranges::copy(folders_->in(store::join_path(scope, "metadata"))->sheets,
                        std::back_inserter(sheets));
    for (const std::string& sheet : sheets) {
      const auto rows =
          sheets_.of(sheet, "", [&](const auto& file) { return closing_rows_of(file); });
      for (std::string_view named = path; rows; named = store::folder_of(named)) {
        const std::string_view relative = path_in_scope(named, scope);
        if (rows->closes_all || rows->login.find(relative))
          rule = rule.and_also(AccessRule::of({.access = "login"}, usual_thumbnails_));
        if (rows->clickthrough.find(relative))
          rule = rule.and_also(AccessRule::of({.access = "clickthrough"}, usual_thumbnails_));
        if (named == scope) break;
      }
    }
  }
  return rule;
}

}  // namespace platen::indexer
