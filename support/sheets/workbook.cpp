#include "support/sheets/workbook.hpp"

#include <algorithm>
#include <functional>
#include <map>

#include "support/error.hpp"
#include "support/sheets/cell_text.hpp"
#include "support/sheets/limits.hpp"
#include "support/text/markup.hpp"
#include "support/text/strings.hpp"
#include "support/zip/zip_archive.hpp"

namespace platen {
namespace {

/// For the parts that list sheets and styles.
constexpr std::uint64_t largest_listing = 50'000'000;

class TagVisitor final : public MarkupHandler {
 public:
  explicit TagVisitor(std::function<void(const Tag&)> visit) : visit_(std::move(visit)) {}
  void open(const Tag& tag) override { visit_(tag); }
  void close(std::string_view /*name*/) override {}
  void characters(std::string_view /*text*/) override {}

 private:
  std::function<void(const Tag&)> visit_;
};

class SharedStrings final : public MarkupHandler {
 public:
  explicit SharedStrings(std::vector<std::string>& strings) : strings_(&strings) {}
  void open(const Tag& tag) override { text_.open(tag.name); }
  void close(std::string_view name) override {
    text_.close(name);
    if (name == "si") sheet_limits::count_cell(strings_->emplace_back(text_.take()), bytes_);
  }
  void characters(std::string_view text) override { text_.add(text); }

 private:
  std::vector<std::string>* strings_;
  CellText text_;
  std::uint64_t bytes_ = 0;
};

class WorkbookParts {
 public:
  WorkbookParts(const std::shared_ptr<const ByteSource>& file, std::filesystem::path scratch)
      : zip_(file), scratch_folder_(std::move(scratch)) {}

  [[nodiscard]] const ZipArchive::Member* find(std::string_view name) const {
    const auto found = std::ranges::find_if(
        zip_.members(), [&](const auto& member) { return equal_ignoring_case(member.name, name); });
    return found == zip_.members().end() ? nullptr : &*found;
  }

  [[nodiscard]] std::shared_ptr<const ByteSource> open(std::string_view name,
                                                       std::uint64_t limit) const {
    const ZipArchive::Member* member = find(name);
    if (member == nullptr)
      fail(Fault::damaged_file, "the workbook lacks its part {}: save it again", printable(name));
    if (member->size > limit) {
      fail(Fault::damaged_file, "its part {} unpacks to more than {} MB: split the workbook",
           printable(name), limit / 1'000'000);
    }
    return zip_.open(*member, scratch_folder_);
  }

  void read(std::string_view name, std::uint64_t limit, MarkupHandler& handler) const {
    const auto part = open(name, limit);
    try {
      read_xml(*part, handler);
    } catch (const Error& error) {
      if (error.fault() != Fault::damaged_file) throw;
      fail(Fault::damaged_file, "the workbook cannot be read: save it again ({}: {})",
           printable(name), error.what());
    }
  }

  void each_tag(std::string_view name, std::function<void(const Tag&)> visit) const {
    TagVisitor visitor(std::move(visit));
    read(name, largest_listing, visitor);
  }

 private:
  ZipArchive zip_;
  std::filesystem::path scratch_folder_;
};

std::vector<CellFormat> formats_in(const WorkbookParts& parts, std::string_view name) {
  std::map<std::int64_t, CellFormat> own;
  std::vector<CellFormat> formats;
  bool is_of_cells = false;
  parts.each_tag(name, [&](const Tag& tag) {
    const std::int64_t id = parse_integer(tag["numfmtid"]).value_or(0);
    if (tag.name == "cellxfs" || tag.name == "cellstylexfs") is_of_cells = tag.name == "cellxfs";
    if (tag.name == "numfmt") own.emplace(id, CellFormat::of_code(tag["formatcode"]));
    if (tag.name == "xf" && is_of_cells)
      formats.push_back(own.contains(id) ? own.at(id) : CellFormat::built_in(id));
  });
  return formats;
}

}  // namespace

Workbook Workbook::open(const std::shared_ptr<const ByteSource>& file,
                        const std::filesystem::path& scratch_folder) {
  const WorkbookParts parts(file, scratch_folder);
  if (parts.find("xl/workbook.xml") == nullptr) {
    fail(Fault::damaged_file, "it is {}: save it as XLSX or CSV",
         parts.find("content.xml") ? "an OpenDocument file (.ods)" : "not an XLSX workbook");
  }
  std::map<std::string, std::string, std::less<>> sheets;
  std::string strings;
  std::string styles;
  parts.each_tag("xl/_rels/workbook.xml.rels", [&](const Tag& tag) {
    const std::string path =
        (std::filesystem::path("/xl") / tag["target"]).lexically_normal().relative_path();
    if (tag["type"].ends_with("/worksheet")) sheets.emplace(tag["id"], path);
    if (tag["type"].ends_with("/sharedStrings")) strings = path;
    if (tag["type"].ends_with("/styles")) styles = path;
  });

  Workbook book;
  std::string first;
  parts.each_tag("xl/workbook.xml", [&](const Tag& tag) {
    if (tag.name == "workbookpr" && (tag["date1904"] == "1" || tag["date1904"] == "true"))
      book.counts_from_1904 = true;
    const bool is_visible = tag["state"].empty() || tag["state"] == "visible";
    const auto sheet = sheets.find(tag["id"]);
    if (tag.name == "sheet" && is_visible && first.empty() && sheet != sheets.end())
      first = sheet->second;
  });
  if (first.empty()) fail(Fault::damaged_file, "the workbook has no visible sheet: unhide one");
  book.sheet = parts.open(first, sheet_limits::unpacked_bytes);
  if (parts.find(styles)) book.formats = formats_in(parts, styles);
  if (parts.find(strings)) {
    SharedStrings handler(book.shared_strings);
    parts.read(strings, sheet_limits::unpacked_bytes, handler);
  }
  return book;
}

}  // namespace platen
