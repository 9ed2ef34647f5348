#include "indexer/deliveries/files/folder_roles.hpp"

#include <algorithm>
#include <unordered_map>
#include <vector>

#include "indexer/description/file_names.hpp"
#include "store/library/names.hpp"
#include "support/text/natural_order.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

struct RoleWord {
  enum class Kind {
    format,    ///< It shows a role even at the end of another name, as in herbal_tif.
    certain,   ///< It shows a role if it is the whole name.
    doubtful,  ///< It is an ordinary word too.
    filler,    ///< It counts only beside one of the others, as in "access copies".
  };
  Kind kind = Kind::certain;
  Grade grade = Grade::unknown;
  bool is_for_images = true;
};

const RoleWord* role_word(std::string_view word) {
  static const auto words = [] {
    using enum RoleWord::Kind;
    std::unordered_map<std::string_view, RoleWord> all;
    const auto add = [&](RoleWord role, std::string_view list) {
      for (const std::string_view each : split(list, ' ')) all.emplace(each, role);
    };
    add({format, Grade::master}, "master");
    add({certain, Grade::master}, "masters orig archival preservation hires highres");
    add({doubtful, Grade::master}, "original originals raw full max");
    add({format}, "tif tiff tifs tiffs jp2 jp2s jpeg2000 images");
    add({certain}, "image img imgs scan scans");
    add({doubtful}, "media objects page pages bilder digitalisate seiten source");
    add({format, Grade::copy}, "jpg jpgs jpeg jpegs png pngs webp");
    add({certain, Grade::copy}, "access derivative derivatives deriv lowres pdf pdfs");
    add({doubtful, Grade::copy},
        "web default service viewing presentation min small medium large preview previews");
    add({format, Grade::thumbnail}, "thumb thumbs thumbnail thumbnails");
    add({format, Grade::unknown, false}, "ocr alto hocr txt mets");
    add({certain, Grade::unknown, false}, "fulltext volltext volltexte xml pagexml metadata");
    add({doubtful, Grade::unknown, false}, "text transcription transcriptions");
    add({filler}, "copy copies file files high low res resolution");
    return all;
  }();
  const auto found = words.find(word);
  return found == words.end() ? nullptr : &found->second;
}

constexpr std::string_view word_separators = "_-. ";

/// Removes the last word from `name`, with the separators before it.
std::string_view take_last_word(std::string_view& name) {
  const std::size_t cut = name.find_last_of(word_separators);
  const std::string_view word = name.substr(cut + 1);
  name = cut == std::string_view::npos ? "" : name.substr(0, cut);
  name = name.substr(0, name.find_last_not_of(word_separators) + 1);
  return word;
}

Grade worse(Grade a, Grade b) {
  if (a == Grade::unknown) return b;
  return b == Grade::unknown ? a : std::max(a, b);
}

/// Without the size in a name such as jpg_800 or thumbs150.
std::string_view without_size(std::string_view name) {
  std::string_view rest = name.substr(0, name.find_last_not_of("0123456789_- ") + 1);
  const std::string_view shortened = rest;
  const RoleWord* word = role_word(take_last_word(rest));
  const bool has_size = word != nullptr && word->grade >= Grade::copy &&
                        name.size() - shortened.size() <= 5 && word->kind == RoleWord::Kind::format;
  return has_size ? shortened : name;
}

}  // namespace

std::optional<FolderRole> role_of_folder(std::string_view name) {
  using enum RoleWord::Kind;
  const std::string lower = to_lower(name);
  std::string_view rest = without_size(lower);
  std::vector<const RoleWord*> words;  // From the last.
  for (std::string_view before = rest; !rest.empty(); before = rest) {
    const RoleWord* word = role_word(take_last_word(rest));
    if (word == nullptr) {
      rest = before;
      break;
    }
    words.push_back(word);
  }
  if (std::ranges::all_of(words, [](const RoleWord* word) { return word->kind == filler; }))
    return std::nullopt;

  FolderRole role{.is_doubtful = true};
  if (!rest.empty()) {  // Of "town_images_tif", only the last word is the role.
    rest = without_size(lower);
    take_last_word(rest);
    words.resize(1);
    if (words[0]->kind == filler) return std::nullopt;
  }
  for (const RoleWord* word : words) {
    role.grade = worse(role.grade, word->grade);
    role.is_for_images &= word->is_for_images;
    role.is_doubtful &= word->kind > (rest.empty() ? certain : format);
  }
  // "Family images" is a title, unless a folder beside it has the same start.
  if (!rest.empty() && lower[rest.size()] == ' ') role.is_doubtful = true;
  role.prefix = name.substr(0, rest.size());
  // Goobi names the folder of masters master_TITLE_media.
  for (const std::string_view start : {"master_", "orig_"}) {
    if (!rest.starts_with(start) || rest.size() == start.size()) continue;
    role.prefix.erase(0, start.size());
    role.grade = Grade::master;
  }
  return role;
}

Grade grade_of(std::string_view name) {
  const std::string lower = to_lower(name);
  for (const std::string_view step : {"crop", "deskew", "dewarp", "despeck", "denoise", "clip",
                                      "binar", "-bin", "_bin", "blackwhite", "bitonal", "-seg-"}) {
    if (contains(lower, step)) return Grade::processed;
  }
  if (lower.starts_with("bin")) return Grade::processed;
  if (contains(lower, "master")) return Grade::master;
  Grade grade = Grade::unknown;
  for (std::string_view rest = lower; !rest.empty();) {
    if (const RoleWord* word = role_word(take_last_word(rest))) grade = worse(grade, word->grade);
  }
  return grade;
}

PageName page_name_of(std::string_view path) {
  static const std::unordered_map<std::string_view, Grade> marks{
      {"master", Grade::master},       {"orig", Grade::master},    {"original", Grade::master},
      {"hires", Grade::master},        {"access", Grade::copy},    {"web", Grade::copy},
      {"service", Grade::copy},        {"lowres", Grade::copy},    {"preview", Grade::copy},
      {"small", Grade::copy},          {"sm", Grade::copy},        {"medium", Grade::copy},
      {"large", Grade::copy},          {"th", Grade::thumbnail},   {"tn", Grade::thumbnail},
      {"thumbnail", Grade::thumbnail}, {"thumb", Grade::thumbnail}};
  const std::string name = name_key(store::name_of(path));
  // The number in "scan.001" is no extension.
  const bool has_extension = !std::ranges::all_of(store::extension_of(name), is_digit);
  std::string_view stem = has_extension ? store::stem_of(name) : name;
  PageName page{.variant = has_extension ? store::extension_of(name) : ""};
  const auto note = [&](std::string_view word, Grade grade) {
    page.variant.append(" ").append(word);
    page.grade = grade;
  };
  std::string_view rest = stem;
  if (const auto mark = marks.find(take_last_word(rest)); mark != marks.end() && !rest.empty()) {
    note(mark->first, mark->second);
    stem = rest;
  }
  for (const std::string_view start : {"thumb_", "tn_"}) {
    if (!stem.starts_with(start)) continue;
    note(start, Grade::thumbnail);
    stem.remove_prefix(start.size());
  }
  if (store::master_extension_rank(stem)) {
    note(store::extension_of(stem), page.grade);
    stem = store::stem_of(stem);
  }
  page.key = natural_key(stem);
  return page;
}

}  // namespace platen::indexer
