#include <algorithm>
#include <iostream>
#include <map>

#include <fmt/format.h>

#include "cli/check/report.hpp"
#include "cli/progress.hpp"
#include "support/text/strings.hpp"
#include "support/text/unicode.hpp"

namespace platen::cli {
namespace {

/// A terminal must not take a file's text for commands, and a long summary would bury the rest.
std::string shortened_line(std::string_view text) {
  constexpr std::size_t most = 100;
  std::u32string letters = letters_of(text);
  std::ranges::replace(letters, U'\n', U' ');
  return printable(letters.size() > most ? text_of(letters.substr(0, most - 1)) + "…"
                                         : text_of(letters));
}

void print_line(std::string_view name, std::string_view value, std::string_view origin = {}) {
  std::cout << fmt::format("  {:<12} {}{}\n", printable(name) + ':', value,
                           origin.empty() ? "" : fmt::format("  (from {})", printable(origin)));
}

std::string shown_path(const std::string& path) {
  return path.empty() ? "(the library's own folder)" : printable(path);
}

void print_fields(const store::Description& about) {
  store::DescriptionFields fields = about.fields;
  std::ranges::stable_sort(fields, {}, [](const store::DescriptionField& field) {
    return std::pair(field.name != store::field::title, field.name != store::field::date);
  });
  for (const store::DescriptionField& field : fields) {
    std::vector<std::string> values;
    for (const auto& [language, text] : values_of_field(field))
      values.push_back(language.empty() ? text : fmt::format("{} [{}]", text, language));
    const std::string_view edtf = field.detail("edtf");
    if (!edtf.empty() && values != std::vector{std::string(edtf)})
      values.push_back(fmt::format("read as {}", edtf));
    if (!values.empty())
      print_line(name_of_field(field), shortened_line(fmt::to_string(fmt::join(values, "; "))),
                 field.origin);
  }
}

std::string pages_in_words(const std::vector<store::Leaf>& leaves) {
  std::string words = std::to_string(leaves.size());
  const auto labelled =
      std::ranges::count_if(leaves, [](const store::Leaf& leaf) { return !leaf.label.empty(); });
  std::size_t forms = 0;
  for (const store::Leaf& leaf : leaves) forms += leaf.forms.size();
  if (labelled > 0) words += fmt::format(", {} with labels", labelled);
  if (forms > 0)
    words +=
        fmt::format(", and {} of them", counted(static_cast<std::int64_t>(forms), "other form"));
  return words;
}

std::string text_in_words(const indexer::TextOrigin& origin) {
  const std::string pages = counted(origin.pages, "page");
  if (origin.source.empty()) return "none for " + pages;
  if (origin.source == "tesseract") return "OCR for " + pages;
  if (origin.source == "pdf") return "the PDF's text layer, where it has one, for " + pages;
  const std::map<std::string, std::string_view> names{
      {"alto", "ALTO"}, {"page", "PAGE"}, {"hocr", "hOCR"}, {"djvu", "DjVu XML"}};
  return fmt::format("{} for {}",
                     names.contains(origin.source) ? names.at(origin.source) : "plain text", pages);
}

/// Without its numbers and file names, which is what like problems differ in.
std::string kind_of(const store::Problem& problem) {
  std::string kind = problem.source;
  for (const std::string_view word : split(problem.cause, ' ')) {
    if (word.find_first_of("0123456789/") == std::string_view::npos) kind += word;
  }
  return kind;
}

/// Hundreds of like problems of one file would bury the others.
std::vector<store::Problem> without_repeats(const std::vector<store::Problem>& problems) {
  constexpr int most = 5;
  std::map<std::string, int> totals;
  for (const store::Problem& problem : problems) ++totals[kind_of(problem)];
  std::map<std::string, int> seen;
  std::vector<store::Problem> kept;
  for (const store::Problem& problem : problems) {
    const std::string kind = kind_of(problem);
    if (++seen[kind] <= most || totals[kind] == most + 1) {
      kept.push_back(problem);
    } else if (seen[kind] == most + 1) {
      kept.push_back({problem.source, fmt::format("{} more of this kind, which --json lists",
                                                  totals[kind] - most)});
    }
  }
  return kept;
}

void print_list(std::string_view heading, const std::vector<store::Problem>& entries) {
  if (!entries.empty()) std::cout << heading << '\n';
  for (const auto& [source, cause] : entries)
    std::cout << fmt::format("  {}: {}\n", shown_path(source), printable(cause));
  if (!entries.empty()) std::cout << '\n';
}

class TextReport final : public CheckReport {
 public:
  explicit TextReport(bool with_checksums) : with_checksums_(with_checksums) {}

  void add(const services::CheckedBook& book) override {
    const indexer::BookReading& reading = book.reading;
    const store::BookSource& source = reading.source;
    std::cout << shown_path(source.path) << '\n';
    print_line("layout", source.layout);
    print_fields(source.description);
    if (source.description.find(store::field::date) == nullptr) print_line("date", "none");
    if (const std::vector<std::string> above = source.collection_paths(); !above.empty())
      print_line("collection", printable(above.back()));
    print_line("pages", pages_in_words(reading.leaves),
               fmt::to_string(fmt::join(source.holders, ", ")));
    if (!reading.contents.empty())
      print_line("contents", fmt::format("{} {}", reading.contents.size(),
                                         reading.contents.size() == 1 ? "entry" : "entries"));
    for (const indexer::TextOrigin& origin : reading.text_origins)
      print_line("text", text_in_words(origin), origin.place);
    print_line("access", source.description.is_open() ? "open" : source.description.access,
               reading.access_origin);
    for (const auto& [name, list] :
         {std::pair("remark", &book.remarks), {"problem", &source.problems}}) {
      for (const auto& [file, cause] : without_repeats(*list))
        print_line(name,
                   printable(file == source.path ? cause : fmt::format("{}: {}", file, cause)));
    }
    std::cout << '\n';
  }

  void end(const services::CheckRest& rest, const CheckTotals& totals) override {
    for (const indexer::DeliveredCollection& collection : rest.collections) {
      // One that has nothing but its folder's name needs no words.
      const store::DescriptionFields& fields = collection.description.fields;
      if (fields.empty() ||
          (fields.size() == 1 && collection.path.ends_with(collection.description.title)))
        continue;
      std::cout << shown_path(collection.path) << '\n';
      print_line("layout", "collection");
      print_fields(collection.description);
      std::cout << '\n';
    }
    print_list("Passed over:", rest.passed_over);
    print_list("Other problems:", without_repeats(rest.problems));
    std::cout << fmt::format(
        "{} with {}; {} passed over, {}, {}.\n", counted(totals.books, "book"),
        counted(totals.pages, "page"), counted(std::ssize(rest.passed_over), "file"),
        counted(totals.remarks, "remark"), counted(totals.problems, "problem"));
    if (with_checksums_)
      std::cout << fmt::format("Compared {}.\n", counted(rest.checksums_compared, "checksum"));
  }

 private:
  bool with_checksums_;
};

}  // namespace

std::unique_ptr<CheckReport> text_report(bool with_checksums) {
  return std::make_unique<TextReport>(with_checksums);
}

}  // namespace platen::cli
