#include "server/urls/old_urls.hpp"

#include "store/library/names.hpp"
#include "store/pages/side.hpp"
#include "support/error.hpp"
#include "support/text/percent.hpp"
#include "support/text/spreadsheet.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

/// With the slash or the equals sign that the identifier follows.
std::string checked_prefix(std::string prefix, int version) {
  if (contains(prefix, "?") ? !prefix.ends_with('=') : trim(prefix, "/").empty()) prefix.clear();
  if (!prefix.starts_with('/')) {
    fail(
        Fault::bad_setting,
        "old_urls.image{} must list paths such as /iiif/2 or /fcgi-bin/iipsrv.fcgi?IIIF=", version);
  }
  return prefix.ends_with('/') || prefix.ends_with('=') ? prefix : prefix + '/';
}

std::unordered_map<std::string, std::string> read_table(const std::string& file) {
  std::unordered_map<std::string, std::string> table;
  try {
    each_row_of(file, {"old_id", "path"}, [&](const SpreadsheetRow& row) {
      const std::string& id = row.cells[0];
      const std::string& path = row.cells[1];
      if (id.empty() || path.empty() || (id + path).find_first_of("\r\n") != std::string::npos)
        fail(Fault::bad_setting, "{}: row {} needs both an old_id and a path, on one line", file,
             row.number);
      if (table.emplace(store::composed(id), path).first->second != path)
        fail(Fault::bad_setting, "{}: row {} gives \"{}\" a second path", file, row.number, id);
      return true;
    });
  } catch (const Error& error) {
    fail(Fault::bad_setting, "old_urls.table cannot be used: {}", error.what());
  }
  return table;
}

/// Those servers take an identifier with raw slashes, so its end is found from the right.
std::size_t identifier_length(std::string_view path) {
  const auto names = split(path, '/');
  const std::string_view quality = names.back().substr(0, names.back().find('.'));
  const bool is_image = names.size() >= 5 && (quality == "default" || quality == "color" ||
                                              quality == "gray" || quality == "bitonal");
  const bool has_ending =
      names.size() >= 2 && (names.back() == "info.json" || names.back().empty());
  if (!is_image && !has_ending) return path.size();
  return names[names.size() - (is_image ? 4 : 1)].data() - path.data() - 1;
}

/// Whether a path is Platen's, though it has an old prefix and an identifier that end at these
/// places. Of two prefixes the longer wins, and of two equal ones the old.
bool is_own_path(std::string_view path, std::size_t prefix_end, std::size_t identifier_end,
                 const OldUrls::OwnPaths& own) {
  if (!path.starts_with(own.prefix) || prefix_end > path.size()) return false;
  path.remove_prefix(own.prefix.size());
  for (const std::string_view images : {"/iiif/2/", "/iiif/3/"}) {
    const std::size_t end = own.prefix.size() + images.size();
    // Under the old prefix /iiif, the path /iiif/2/info.json is that of the old image "2".
    if (path.starts_with(images)) return prefix_end < end && identifier_end >= end;
  }
  return prefix_end <= own.prefix.size() + 1 && own.has_route(path);
}

}  // namespace

OldUrls::OldUrls(Settings::OldUrls settings) : settings_(std::move(settings)) {
  for (const std::string& prefix : settings_.image2)
    prefixes_.emplace_back(checked_prefix(prefix, 2), iiif::Version::v2);
  for (const std::string& prefix : settings_.image3)
    prefixes_.emplace_back(checked_prefix(prefix, 3), iiif::Version::v3);
  std::ranges::stable_sort(prefixes_, std::greater{},
                           [](const auto& each) { return each.first.size(); });
  if (!settings_.table.empty()) table_ = read_table(settings_.table);
}

std::string OldUrls::mapped(std::string id) const {
  if (store::is_page_id(store::Side::named(id).page_id)) return "";
  if (const auto listed = table_.find(store::composed(id)); listed != table_.end())
    return listed->second;
  const std::string& slash = settings_.slash;
  for (std::size_t at = 0; !slash.empty() && (at = id.find(slash, at)) != std::string::npos; ++at)
    id.replace(at, slash.size(), "/");

  // Cantaloupe names a page of a PDF or TIFF as NAME;PAGE.
  std::string page;
  if (const std::size_t mark = id.rfind(';');
      mark != std::string::npos && parse_integer(id.substr(mark + 1)).value_or(0) > 0) {
    page = '/' + id.substr(mark + 1);
    id.resize(mark);
  }
  if (const auto listed = table_.find(store::composed(id)); listed != table_.end())
    return listed->second + page;
  if (id.starts_with(settings_.remove_prefix)) id.erase(0, settings_.remove_prefix.size());
  return std::string(trim(settings_.add_prefix + id + settings_.add_suffix, "/")) + page;
}

std::optional<ImageAddress> OldUrls::find(const Request& request, std::string_view base,
                                          const OwnPaths& own) const {
  for (const auto& [prefix, version] : prefixes_) {
    const std::string target =
        prefix.ends_with('=') ? request.path + '?' + request.query : request.path;
    if (!target.starts_with(prefix)) continue;
    const std::string_view rest = std::string_view(target).substr(prefix.size());
    const std::size_t length = identifier_length(rest);
    if (is_own_path(request.path, prefix.size(), prefix.size() + length, own)) return std::nullopt;
    const auto id = percent_decode(rest.substr(0, length));
    if (!id) fail(Fault::bad_request, "The identifier has a % without two hex digits after it.");
    std::string service(base.substr(0, base.find('/', base.find("//") + 2)));
    service += prefix;
    // As it was spelled, since viewers compare it with the id in their manifest.
    for (const char c : rest.substr(0, length)) {
      const bool is_plain = c > ' ' && c < '\x7f' && !contains("\"<>\\", {&c, 1});
      service += is_plain ? std::string(1, c) : percent_encode({&c, 1});
    }
    return ImageAddress{version, percent_encode(*id).append(rest.substr(length)),
                        std::move(service), mapped(*id)};
  }
  return std::nullopt;
}

}  // namespace platen::server
