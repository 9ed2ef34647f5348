#include "cli/packs/segment.hpp"

#include <iostream>

#include "cli/packs/open_state.hpp"
#include "cli/packs/report.hpp"
#include "cli/progress.hpp"
#include "indexer/articles/segment.hpp"
#include "indexer/articles/step.hpp"
#include "store/packs/files.hpp"
#include "store/packs/seal.hpp"
#include "store/packs/verify.hpp"
#include "store/packs/versions.hpp"
#include "store/pages/page_finder.hpp"
#include "support/error.hpp"
#include "support/io/atomic_file.hpp"
#include "support/text/strings.hpp"

namespace platen::cli {
namespace {

namespace fs = std::filesystem;
using store::BoundaryKind;

void require_plain_name(const std::string& name) {
  const bool is_plain = std::ranges::all_of(
      name, [](char c) { return is_alphanumeric(c) || c == '-' || c == '_' || c == '.'; });
  if (!is_plain || name.empty() || name.size() > 100 || name.starts_with('.'))
    fail(Fault::bad_setting, "--name may hold letters, digits, -, _ and stops, but not \"{}\"",
         printable(name));
}

/// Empty if it names none.
fs::path folder_named(const fs::path& given) {
  if (given.filename() == "manifest.json" && fs::exists(given))
    return fs::absolute(given).parent_path();
  return fs::exists(given / "manifest.json") ? given : "";
}

struct Target {
  fs::path folder;
  bool is_signed_off = false;
};

/// The pack that the catalogue knows by this name or folder, whose manifest must be the recorded
/// one.
Target checked_pack(const OpenState& state, const SegmentOptions& options, const fs::path& given) {
  const indexer::Context& context = state.context();
  const std::string book_id =
      state.book(given.empty() ? options.pack : store::read_pack(given).book_id).id;
  store::seal_when_free(*context.catalogue, context.state, book_id,
                        store::recipe_of(context.settings));
  const store::PackVersions versions =
      state.read([&](const store::Snapshot& now) { return now.versions_of(book_id); });
  const fs::path folder = given.empty() ? context.state.pack(book_id) : given;
  const std::uint32_t number = given.empty() ? versions.active : store::read_pack(given).version;
  if (options.accepts && number != versions.active)
    fail(Fault::conflict, "that is version {}, and only a run on the active one can be accepted",
         number);
  const std::string fault =
      store::fault_of(folder / "manifest.json", state.read([&](const store::Snapshot& now) {
        return store::manifest_hash_of(now, book_id, number);
      }));
  if (!fault.empty()) fail(Fault::bad_master, "{}: {}", (folder / "manifest.json").string(), fault);
  const store::SegmentRun accepted =
      state.read([&](const store::Snapshot& now) { return now.contents_of(book_id).run; });
  const bool is_served = number == versions.active && accepted.accepted_at != 0 &&
                         accepted.options.name == options.segmenting.name;
  if (is_served && !options.accepts && !options.shows_features &&
      (accepted.options != options.segmenting || !options.model.empty()))
    fail(Fault::conflict, "{} is the accepted run: give this one another --name, or --accept it",
         store::segmentation_path(accepted.options));
  if (!options.accepts) return {folder};
  indexer::segment_book(context, book_id, nullptr, options.segmenting);
  return {context.state.pack(book_id), state.book(book_id).signed_off_at != 0};
}

void print_contents(const indexer::Segmentation& volume) {
  std::array<std::int64_t, 3> counts{};
  for (const auto& [boundary, position] : volume.cuts) {
    ++counts.at(static_cast<std::size_t>(boundary.kind));
    if (boundary.kind == BoundaryKind::advertisement) continue;
    std::cout << printable(fmt::format("{:>8}  {}{}", label_of(volume.layouts[position.page].page),
                                       boundary.kind == BoundaryKind::work ? "  " : "",
                                       boundary.title))
              << '\n';
  }
  std::cout << fmt::format("Found {}, {} and {}.\n", counted(counts[1], "issue"),
                           counted(counts[0], "work"), counted(counts[2], "advertisement"));
  if (std::ranges::none_of(volume.layouts, [](const indexer::PageLayout& sheet) {
        return sheet.page.file("text") != nullptr;
      }))
    std::cout << "The pack has no text: platen index reads it.\n";
}

}  // namespace

void segment(const SegmentOptions& options) {
  require_plain_name(options.segmenting.name);
  Target target{folder_named(options.pack)};
  const fs::path& folder = target.folder;
  const bool has_state = !start_with_settings(options.common).state.folder.empty();
  if (folder.empty() && !has_state)
    fail(Fault::not_found,
         "{} is no pack, since it has no manifest.json; to name a book instead, give --state",
         options.pack);
  if (has_state || options.accepts)
    target = checked_pack(OpenState(options.common), options, folder);

  const indexer::HeadlineModel model(options.model.empty()
                                         ? std::string(indexer::builtin_headline_model())
                                         : read_file(options.model));
  const auto volume = indexer::Segmentation::of(folder, options.segmenting, model);
  if (options.shows_features) {
    std::cout << volume.features_json();
    return;
  }
  const fs::path file = folder / store::segmentation_path(options.segmenting);
  if (!options.accepts) store::files::write(file, volume.json());
  print_contents(volume);
  std::cout << fmt::format("Wrote {}.\n", file.string());
  if (target.is_signed_off) {
    std::cout << "The book is signed off, so its contents stay as they are until that is undone.\n";
  } else if (options.accepts) {
    std::cout << "Its works are in the catalogue, beside what people have decided.\n";
  }
}

}  // namespace platen::cli
