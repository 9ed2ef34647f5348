#include "cli/packs/commands.hpp"

#include "cli/flags.hpp"
#include "cli/packs/upload.hpp"

namespace platen::cli {
namespace {

constexpr const char* state_help = "Where Platen keeps its own files";
constexpr const char* book_help = "Its id, or its path in the library";

/// Returns the options that it has added.
std::vector<CLI::Option*> add_image_flags(CLI::App& command, store::ImageRecipe& images) {
  return {
      command.add_option("--quality", images.quality, "Of the JPEGs")
          ->check(CLI::Range(1, 100))
          ->capture_default_str(),
      command.add_option("--dpi", images.dpi, "The resolution to scale to; 0 keeps each scan's")
          ->check(CLI::Range(0, 2400))
          ->capture_default_str(),
      command.add_option("--rotate", images.rotation, "Degrees clockwise")
          ->check(CLI::IsMember({0, 90, 180, 270})),
      command.add_flag("--deskew", images.deskews, "Make the lines of text level"),
      command.add_flag("--binarise,--binarize", images.binarises, "Make them black and white")};
}

}  // namespace

void PackCommands::add_to(CLI::App& app, bool& succeeded) {
  CLI::App& pack =
      *app.add_subcommand("pack", "Work on what is stored for each book, and on its versions");
  pack.require_subcommand(1);
  add_basics(pack, succeeded);
  add_making(pack, succeeded);
  add_switching(pack);
  add_segment(app);
}

void PackCommands::add_basics(CLI::App& pack, bool& succeeded) {
  const auto add = [&](const char* name, const char* description) -> CLI::App& {
    CLI::App& command = *pack.add_subcommand(name, description);
    add_common(command, packs_.common, state_help);
    return command;
  };
  const char* const books_help = "Ids, or paths in the library (default: all)";

  CLI::App& list = add("list", "Show each book's pack");
  list.add_option("BOOK", packs_.books, books_help);
  list.add_flag("--json", packs_.as_json, "Print JSON");
  list.callback([&] { list_packs(packs_); });

  CLI::App& verify = add("verify", "Check every file against its SHA-256");
  verify.add_option("BOOK", packs_.books, books_help);
  verify.callback([&] { succeeded = verify_packs(packs_); });

  CLI::App& site = add("export", "Write a book as a static level 0 IIIF site");
  site.add_option("BOOK", packs_.book, book_help)->required();
  site.add_option("OUT,--out", packs_.out, "A new or empty folder")->required()->type_name("DIR");
  site.add_option("--base-url", packs_.base_url, "The address that the folder will have")
      ->capture_default_str()
      ->type_name("URL");
  site.callback([&] { export_pack(packs_); });

  add("upload", "Move the packs from the state folder to packs.bucket").callback([&] {
    upload_packs(packs_.common);
  });
}

CLI::App& PackCommands::add_for_book(CLI::App& pack, const char* name, const char* description) {
  CLI::App& command = *pack.add_subcommand(name, description);
  command.add_option("BOOK", versions_.book, book_help)->required();
  add_common(command, versions_.common, state_help);
  return command;
}

void PackCommands::add_library(CLI::App& command) {
  command
      .add_option("--library", versions_.library,
                  "The folder of scans, or s3://bucket/prefix (default: the one last indexed)")
      ->type_name("DIR");
}

void PackCommands::add_making(CLI::App& pack, bool& succeeded) {
  const auto add = [&](const char* name, const char* description) -> CLI::App& {
    CLI::App& command = add_for_book(pack, name, description);
    command.add_option("--description", versions_.description, "Why the version is made");
    command.add_option("--by", versions_.made_by, "Who makes it (default: your user name)");
    add_library(command);
    return command;
  };
  CLI::App& create = add("create", "Make a candidate version with other text or images");
  create
      .add_option("--ocr", versions_.sources,
                  "Sources of text as in text.sources, such as tesseract or djvu,hocr")
      ->delimiter(',')
      ->allow_extra_args(false);
  create.add_option("--lang", versions_.language, "For Tesseract, such as deu+lat or de");
  create.add_flag("--activate", versions_.activates, "Serve it once it is made");
  std::vector<CLI::Option*> image_flags = add_image_flags(create, versions_.images);
  image_flags.push_back(create.add_flag("--images", versions_.with_images,
                                        "With page images, as each of the five above implies"));
  CLI::Option* without = create.add_flag("--no-images", versions_.without_images,
                                         "Without the active version's page images");
  for (CLI::Option* flag : image_flags) without->excludes(flag);
  create.callback([this, &succeeded, image_flags] {
    versions_.with_images =
        std::ranges::any_of(image_flags, [](const CLI::Option* flag) { return flag->count() > 0; });
    succeeded = create_version(versions_);
  });

  CLI::App& images = add("images", "Add a JPEG of each page to the pack, for other tools");
  add_image_flags(images, versions_.images);
  images.callback([&] { succeeded = extract_images(versions_); });
}

void PackCommands::add_switching(CLI::App& pack) {
  CLI::App& list = add_for_book(pack, "versions", "Show a book's versions");
  list.add_flag("--json", versions_.as_json, "Print JSON");
  list.callback([&] { list_versions(versions_); });

  CLI::App& both = add_for_book(pack, "compare", "Set two versions side by side");
  both.add_option("VERSION", versions_.versions,
                  "One or two (default: the active one and the latest candidate)")
      ->expected(0, 2);
  both.add_option("--truth", versions_.truth,
                  "Transcriptions to count errors by, such as 0012.gt.txt")
      ->type_name("DIR");
  both.add_option("--html", versions_.html, "Also write a report with the lines' images")
      ->type_name("FILE");
  both.add_flag("--json", versions_.as_json, "Print JSON");
  add_library(both);
  both.callback([&] { compare(versions_); });

  CLI::App& serve = add_for_book(pack, "activate", "Serve another version");
  serve.add_option("VERSION", versions_.versions, "Its number (default: the latest candidate)")
      ->expected(0, 1);
  serve.callback([&] { activate(versions_); });

  add_for_book(pack, "rollback", "Serve the version that the active one has replaced")
      .callback([&] { roll_back(versions_); });

  CLI::App& remove = add_for_book(pack, "prune", "Remove versions for good");
  remove.add_option("VERSION", versions_.versions,
                    "Their numbers (default: all that are superseded)");
  remove.callback([&] { prune(versions_); });
}

void PackCommands::add_segment(CLI::App& app) {
  CLI::App& command = *app.add_subcommand("segment", "Split a volume into its issues and articles");
  store::SegmentationOptions& options = segment_.request.parameters;
  command
      .add_option("PACK", segment_.pack, "A pack's folder; or with --state, a book's id or path")
      ->required();
  command.add_option("--name", options.name, "It writes segmentation/NAME.json")
      ->capture_default_str();
  command
      .add_option("--threshold", options.threshold,
                  "The least score of a headline; a lower one finds more")
      ->check(CLI::Range(0.01, 1.0))
      ->capture_default_str();
  command.add_flag("--split-at-rules", options.splits_at_rules,
                   "Start an article at a dividing rule even without a headline");
  CLI::Option* accept = command.add_flag(
      "--accept", segment_.request.accepts,
      "Enter the articles in the catalogue, and keep these parameters for the book");
  command.add_option("--model", segment_.request.model, "A file from scripts/headlines/train")
      ->type_name("FILE")
      ->excludes(accept);
  command
      .add_flag("--features", segment_.request.wants_features,
                "Only print what the model is told of each line")
      ->excludes(accept);
  add_common(command, segment_.common, state_help);
  command.callback([&] { segment(segment_); });
}

}  // namespace platen::cli
