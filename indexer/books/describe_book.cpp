#include "indexer/books/describe_book.hpp"

#include <algorithm>
#include <ranges>

#include "indexer/books/book_access.hpp"
#include "indexer/books/embedded_fields.hpp"
#include "indexer/books/read_scans.hpp"
#include "indexer/description/archive_item.hpp"
#include "indexer/description/file_names.hpp"
#include "indexer/description/inheritance.hpp"
#include "store/library/names.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

namespace field = store::field;
using Part = DeliveredBook::Part;

class Describer {
 public:
  explicit Describer(BookInProgress& work)
      : work_(&work), book_(work.book), known_(&work.task->known_source.description) {}

  void run() {
    const bool is_object = book_->kind == store::BookKind::image;
    // The order of precedence.
    add_tomls();
    add(book_->row);
    add_known([&](const std::string& origin) {
      return is_unread(origin) && !toml_key_of(store::name_of(origin));
    });
    add_known([&](const std::string& origin) {
      return book_->is_as_known && store::extension_of(origin) == "xml";
    });
    add(book_->given);
    if (!is_object) add(archive_fields());
    add(work_->from_notes);
    add(work_->from_pdf);
    add(embedded_fields(*work_, shows_position_.value_or(book_->shows_camera_position)));
    if (is_object) add(shared_among(archive_fields()));
    add_known([&](const std::string& origin) { return is_unread(origin); });
    add(book_->inherited);
    add(book_->named);

    store::Description about = store::Description::of(in_order_of_showing());
    // The first release stored no origins, so all of such a description stays.
    if (has_failure_ && known_->fields.empty() && !known_->title.empty()) {
      about = *known_;
    } else {
      complete_title(about);
    }
    work_->reading.source.description = std::move(about);
    take_access(*work_, access_);
  }

 private:
  [[nodiscard]] bool is_unread(const std::string& origin) const {
    return std::ranges::count(book_->unread_files, origin) > 0;
  }

  void add(const DescriptionFields& lesser) {
    add_missing(fields_, lesser);
    ends_.push_back(fields_.size());
  }

  void add_known(const std::function<bool(const std::string& origin)>& is_wanted) {
    DescriptionFields kept;
    std::ranges::copy_if(known_->fields, std::back_inserter(kept), is_wanted,
                         &DescriptionField::origin);
    add(kept);
  }

  void keep_from(const LibraryFile& file) {
    has_failure_ = true;
    add_known([&](const std::string& origin) { return origin == file.path; });
  }

  /// The librarian's own additions come after what came with the book.
  [[nodiscard]] DescriptionFields in_order_of_showing() const {
    DescriptionFields ordered;
    for (std::size_t i = ends_.size(); i-- > 0;) {
      const auto own = std::span(fields_).first(ends_[i]).subspan(i == 0 ? 0 : ends_[i - 1]);
      ordered.insert(ordered.end(), own.begin(), own.end());
    }
    return ordered;
  }

  void add_tomls() {
    for (const LibraryFile& file : book_->tomls) {
      const auto toml = work_->reader.toml(file);
      if (!toml->value) {
        work_->report(file.path, toml->failure);
        work_->reading.keeps_contents = true;
        access_.broken_toml = file.path;
        keep_from(file);
        continue;
      }
      for (const std::string& complaint : toml->value->complaints)
        work_->report(file.path, complaint);
      add(with_origin(toml->value->fields, file.path));
      if (!shows_position_) shows_position_ = toml->value->shows_camera_position;
    }
  }

  DescriptionFields archive_fields() {
    const LibraryFile& file = book_->archive_meta;
    ArchiveItem item;
    const bool is_read = work_->attempt(file, [&] {
      const std::string xml = work_->reader.text_of(file);
      access_.is_lent = is_restricted_item(xml);
      item = read_archive_item(xml);
    });
    if (!is_read) {
      access_.is_meta_broken = true;
      keep_from(file);
    }
    for (store::Leaf& leaf : work_->reading.leaves) {
      if (leaf.dpi == 0) leaf.dpi = plausible_dpi(item.dpi);
    }
    if (item.is_of_images) item.fields.push_back(text_field(field::behaviour, "individuals"));
    return with_origin(std::move(item.fields), file.path);
  }

  /// "Gazette, 1914-08-01" for an issue, and "Herbal, Band 2" for a volume.
  [[nodiscard]] std::string title_in_series(const store::Description& about,
                                            const std::string& series) const {
    std::string part = book_->part == Part::issue ? std::string(trim(about.date, "~?%"))
                                                  : about.text(field::volume);
    if (part.empty() && book_->part == Part::volume) part = about.year;
    if (part.empty() || book_->part == Part::whole) return "";
    if (const auto edition = parse_integer(about.text(field::edition)).value_or(1);
        edition > 1 && book_->part == Part::issue)
      part += fmt::format(", edition {}", edition);
    return contains(part, series) ? part : fmt::format("{}, {}", trim(series, ". "), part);
  }

  void complete_title(store::Description& about) const {
    const DescriptionField* given = about.find(field::title);
    // A METS gives each issue the newspaper's title.
    const bool lacks_date = given != nullptr && book_->part == Part::issue &&
                            store::extension_of(given->origin) == "xml" &&
                            !contains(about.title, about.year);
    if (!about.title.empty() && !lacks_date) return;
    const std::string library = work_->reader.library().name();
    std::string series = lacks_date ? about.title : book_->series_title;
    if (series.empty()) series = library;
    const std::string in_series = title_in_series(about, series);
    if (lacks_date && in_series.empty()) return;
    DescriptionField title = title_from_name(book_->name.empty() ? library : book_->name);
    title.origin = book_->kind == store::BookKind::folder ? "the folder's name" : "the file's name";
    if (!in_series.empty()) {
      title = title_from_name(in_series);
      title.origin = book_->part == Part::issue ? "its collection and its date"
                                                : "its collection and its number";
    }
    if (lacks_date) title.origin = given->origin;
    std::erase_if(about.fields,
                  [](const DescriptionField& each) { return each.name == field::title; });
    about.fields.insert(about.fields.begin(), std::move(title));
    about = store::Description::of(std::move(about.fields));
  }

  BookInProgress* work_;
  const DeliveredBook* book_;
  const store::Description* known_;
  DescriptionFields fields_;
  std::vector<std::size_t> ends_;  ///< Where each source's fields end.
  std::optional<bool> shows_position_;
  bool has_failure_ = false;
  AccessFindings access_;
};

}  // namespace

void describe_book(BookInProgress& work) {
  Describer(work).run();
}

}  // namespace platen::indexer
