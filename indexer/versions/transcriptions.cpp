#include "indexer/versions/transcriptions.hpp"

#include "indexer/text/formats/formats.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/text/distance.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::indexer {

namespace fs = std::filesystem;

std::u32string running_text(std::string_view text) {
  std::string all;
  for (const std::string_view line : split(text, '\n')) {
    if (trim(line).empty()) continue;
    const std::size_t before_break = iiif::before_hyphen(all).size();
    if (before_break > 0) {
      all.resize(before_break);
    } else if (!all.empty()) {
      all += ' ';
    }
    all += trim(line);
  }
  return letters_of(store::composed(all));
}

ErrorCounts errors_in(const std::u32string& text, const std::u32string& truth) {
  std::map<std::string, char32_t> numbers;
  const auto words_of = [&](const std::u32string& letters) {
    const std::string all = text_of(letters);
    std::u32string words;
    for (const std::string_view word : split(all, ' ')) {
      if (!word.empty()) words += numbers.emplace(word, numbers.size()).first->second;
    }
    return words;
  };
  const std::u32string right = words_of(truth);
  return {std::ssize(truth), edit_distance(text, truth), std::ssize(right),
          edit_distance(words_of(text), right)};
}

Transcriptions::Transcriptions(const fs::path& folder) {
  if (folder.empty()) return;
  if (!fs::is_directory(folder))
    fail(Fault::bad_setting, "--truth: {} is not a folder", folder.string());
  for (const auto& entry : fs::directory_iterator(folder)) {
    const std::string extension = to_lower(entry.path().extension().string());
    if (extension != ".txt" && extension != ".xml" && extension != ".hocr") continue;
    const std::string stem = to_lower(store::composed(entry.path().stem().string()));
    if (stem.ends_with(".gt")) files_[stem.substr(0, stem.size() - 3)] = entry.path();
    files_.emplace(stem, entry.path());
  }
}

std::optional<std::u32string> Transcriptions::of(const store::PackPage& page) const {
  auto file = files_.find(to_lower(store::composed(store::stem_of(store::name_of(page.source)))));
  if (file == files_.end()) file = files_.find(fmt::format("page_{:04}", page.index));
  if (file == files_.end()) return std::nullopt;
  try {
    const FileSource bytes(file->second);
    const std::string_view format = text_format_of(bytes, file->second.string());
    if (format.empty()) fail(Fault::damaged_file, "it is neither text nor an OCR file");
    std::string text;
    read_pages(bytes, format, [&](const ImportedPage& first) {
      text = first.text.plain();
      return false;
    });
    return running_text(text);
  } catch (const Error& error) {
    fail(Fault::damaged_file, "{}: {}", file->second.string(), error.what());
  }
}

}  // namespace platen::indexer
