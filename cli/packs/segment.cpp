#include "cli/packs/segment.hpp"

#include <algorithm>
#include <iostream>

#include "cli/packs/report.hpp"
#include "cli/progress.hpp"
#include "support/error.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

using store::BoundaryKind;

void require_plain_name(const std::string& name) {
  const bool is_plain = std::ranges::all_of(
      name, [](char c) { return is_alphanumeric(c) || c == '-' || c == '_' || c == '.'; });
  if (!is_plain || name.empty() || name.size() > 100 || name.starts_with('.'))
    fail(Fault::bad_setting, "--name may hold letters, digits, -, _ and stops, but not \"{}\"",
         printable(name));
}

bool is_given(const services::SegmentedPack& volume) {
  return !volume.starts.empty() && volume.starts.front().boundary.given;
}

void print_contents(const services::SegmentedPack& volume) {
  std::array<std::int64_t, 3> counts{};
  for (const auto& [boundary, page] : volume.starts) {
    ++counts.at(static_cast<std::size_t>(boundary.kind));
    if (boundary.kind == BoundaryKind::advertisement) continue;
    const int usual_depth = boundary.kind == BoundaryKind::article ? 1 : 0;
    const int depth = std::clamp(boundary.given ? boundary.given->depth : usual_depth, 0, 20);
    std::cout << printable(
                     fmt::format("{:>8}  {:{}}{}", label_of(page), "", 2 * depth, boundary.title))
              << '\n';
  }
  std::cout << fmt::format(
      "{} {}, {} and {}.\n", is_given(volume) ? "The book's files give" : "Found",
      counted(counts[1], "issue"), counted(counts[0], "work"), counted(counts[2], "advertisement"));
  if (!volume.has_text) std::cout << "The pack has no text: platen index reads it.\n";
}

}  // namespace

void segment(const SegmentOptions& options) {
  const services::SegmentRequest& request = options.request;
  require_plain_name(request.parameters.name);
  services::PreparedPack target{services::pack_folder_at(options.pack)};
  const Settings settings = start_with_settings(options.common);
  const bool has_state = !settings.state.folder.empty();
  if (target.folder.empty() && !has_state)
    fail(Fault::not_found,
         "{} is no pack, since it has no manifest.json; to name a book instead, give --state",
         options.pack);
  if (has_state || request.accepts) {
    const services::Workspace workspace(settings);
    target = services::prepare_segmenting(workspace.context(), user(), options.pack, request);
  }
  const services::SegmentedPack volume = services::segment_pack(target.folder, request);
  if (request.wants_features) {
    std::cout << volume.features;
    return;
  }
  print_contents(volume);
  std::cout << fmt::format("Wrote {}.\n", volume.file.string());
  if (is_given(volume)) {
    std::cout << "No articles are looked for as long as the files give the contents.\n";
  } else if (target.is_signed_off) {
    std::cout << "The book is signed off, so its contents stay as they are until that is undone.\n";
  } else if (request.accepts) {
    std::cout << "Its articles are in the catalogue, beside what people have decided.\n";
  }
}

}  // namespace platen::cli
