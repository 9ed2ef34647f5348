#include "indexer/text/text_task.hpp"

#include <algorithm>

#include "indexer/images/image_task.hpp"
#include "indexer/text/engines/engine.hpp"
#include "indexer/text/engines/ocr_image.hpp"
#include "indexer/text/formats/formats.hpp"
#include "indexer/text/whole_book.hpp"
#include "store/library/names.hpp"
#include "store/packs/files.hpp"
#include "store/packs/text_files.hpp"
#include "store/packs/text_summary.hpp"
#include "store/published/text.hpp"
#include "support/concurrency/lru_cache.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/process/tool.hpp"
#include "support/text/strings.hpp"

namespace platen::indexer {
namespace {

using store::LocatedPage;
using store::StoredText;

constexpr ToolLimits poppler_limits{.processor_seconds = 120,
                                    .memory_bytes = std::uint64_t{2} << 30};

std::string_view extension_for(std::string_view format) {
  if (format == "plain") return "txt";
  return format == "hocr" ? "hocr" : "xml";
}

std::string stem_for(const store::Page& page) {
  return fmt::format("page_{:04}", page.index);
}

iiif::PageText scaled(ImportedPage imported, const store::Leaf& leaf) {
  const Size image = leaf.scan.size;
  if (imported.text.size.area() == 0) {
    const Pixels units = imported.units_an_inch == 0 ? 1 : imported.units_an_inch;
    const Pixels dpi = leaf.dpi == 0 ? 300 : leaf.dpi;
    const Pixels pixels = imported.units_an_inch == 0 ? 1 : dpi;
    imported.text.size = {ceil_div(image.width * subunits * units, pixels),
                          ceil_div(image.height * subunits * units, pixels)};
  }
  imported.text.scale_to(image);
  return std::move(imported.text);
}

TakePage keep_first_in(std::optional<ImportedPage>& kept) {
  return [&kept](ImportedPage page) {
    kept = std::move(page);
    return false;
  };
}

/// Notes its failure in the result, unless the task has to wait.
void attempt(TextResult& result, const std::string& name, const std::function<void()>& step) {
  try {
    step();
  } catch (const Error& error) {
    if (error.fault() != Fault::damaged_file && error.fault() != Fault::system) throw;
    if (error.fault() == Fault::system) result.is_damage = false;
    result.problem += fmt::format("{}{}{}", result.problem.empty() ? "" : "; ",
                                  name.empty() ? "" : name + ": ", error.what());
  }
}

/// Whether it has no words where the text before had some, or is from a source that is less
/// trusted.
bool is_worse(const StoredText& now, const StoredText& before, const TextRecipe& recipe) {
  if (before.file.path.empty()) return false;
  if (now.file.path.empty() || (now.words == 0 && before.words > 0)) return true;
  return std::ranges::find(recipe.sources, now.source) >
         std::ranges::find(recipe.sources, before.source);
}

/// A file without words shows that its page is blank, unless it is an empty text file, or a PAGE
/// file from the steps of an OCR workflow that come before the reading.
bool tells_of_page(const iiif::PageText& text, const ByteSource& file, std::string_view format) {
  if (!text.blocks.empty() || !text.pictures.empty()) return true;
  if (format != "page") return format != "plain";
  const std::string start = file.read_at_most(0, std::size_t{1} << 20);
  return !contains(start, "TextRegion") && !contains(start, "AlternativeImage");
}

/// Reads the text of pages. A worker keeps one, for what it has learned of files for whole books.
class TextReader {
 public:
  explicit TextReader(WorkerTools& tools)
      : tools_(&tools),
        sources_(&tools.sources()),
        opener_(&tools.opener()),
        state_(tools.state()) {}

  TextResult run(const TextTask& task);

 private:
  /// What is known of a file for a whole book.
  struct BookFile {
    std::string format;
    std::string failure;
    std::optional<WholeBookText> text;
    store::StoredFile copy;
  };

  std::string format_of(const store::TextSource& source);
  std::shared_ptr<BookFile> book_file(const LocatedPage& place);
  Size size_in_file(const store::Scan& scan);
  /// `book` is null for a file of one page. That of a whole book is stored only once.
  store::StoredFile keep_original(const store::Page& page, std::string_view format,
                                  const ByteSource& bytes, BookFile* book) const;
  // Each leaves `text` alone if its source has nothing for the page.
  void import(const TextTask& task, const store::TextSource& source, std::string_view format,
              StoredText& text);
  void read_text_layer(const store::Page& page, StoredText& text);
  void recognise(const TextTask& task, StoredText& text);
  void keep(const store::Page& page, const iiif::PageText& found, StoredText& text) const;

  WorkerTools* tools_;
  SourceReader* sources_;
  store::PageOpener* opener_;
  store::StateFolder state_;
  LruCache<BookFile> book_files_{4};
};

TextResult TextReader::run(const TextTask& task) {
  TextResult result;
  StoredText& text = result.text;
  const std::vector<store::TextSource>& files = task.page.leaf.texts;
  std::vector<std::string> formats(files.size());
  for (std::size_t i = 0; i < files.size(); ++i) {
    attempt(result, files[i].source.text(), [&] { formats[i] = format_of(files[i]); });
  }
  // Whoever supplied a page without words has looked at it, so it is not recognised. But the file
  // may hold only the layout, and another the words.
  const auto consider = [&](const std::string& source, const std::string& name, const auto& read) {
    StoredText found;
    if (text.words == 0) attempt(result, name, [&] { read(found); });
    if (found.file.path.empty() || (found.words == 0 && !text.file.path.empty())) return;
    text = std::move(found);
    text.source = source;
  };
  for (const std::string& source : task.options.recipe.sources) {
    for (std::size_t i = 0; i < files.size(); ++i) {
      if (formats[i] == source)
        consider(source, files[i].source.text(),
                 [&](auto& found) { import(task, files[i], source, found); });
    }
    if (source == "pdf")
      consider(source, "", [&](auto& found) { read_text_layer(task.page, found); });
    if (source == "tesseract" && text.file.path.empty())
      consider(source, "", [&](auto& found) { recognise(task, found); });
  }
  formats.push_back(text.source);
  std::erase(formats, "");
  std::ranges::sort(formats);
  text.available = {formats.begin(), std::ranges::unique(formats).begin()};
  text.recipe = task.options.recipe.key();
  if (!result.problem.empty() && is_worse(text, task.page.text, task.options.recipe) &&
      store::published_text_of(state_, task.page))
    text = task.page.text;
  return result;
}

std::shared_ptr<TextReader::BookFile> TextReader::book_file(const LocatedPage& place) {
  const std::string version = store::version_of(place.source, place.file->stamp());
  auto file = book_files_.find(version);
  if (!file) {
    file = std::make_shared<BookFile>();
    file->format = text_format_of(*opener_->bytes_of(place), place.source.text());
    book_files_.insert(version, file, 1);
  }
  return file;
}

std::string TextReader::format_of(const store::TextSource& source) {
  std::string format;
  sources_->use(source.source, source.stamp, [&](const LocatedPage& place) {
    format = source.place >= 0 ? book_file(place)->format
                               : text_format_of(*opener_->bytes_of(place), place.source.text());
  });
  return format;
}

store::StoredFile TextReader::keep_original(const store::Page& page, std::string_view format,
                                            const ByteSource& bytes, BookFile* book) const {
  if (book == nullptr)
    return store::store_text_file(state_, page.book_id, stem_for(page), extension_for(format),
                                  bytes);
  if (book->copy.path.empty() ||
      !store::files::stamp_of(state_.pack(page.book_id) / book->copy.path))
    book->copy = store::store_text_file(state_, page.book_id, "book", extension_for(format), bytes);
  return book->copy;
}

void TextReader::import(const TextTask& task, const store::TextSource& source,
                        std::string_view format, StoredText& text) {
  const store::Page& page = task.page;
  sources_->use(source.source, source.stamp, [&](const LocatedPage& place) {
    const auto bytes = opener_->bytes_of(place);
    std::optional<ImportedPage> imported;
    const std::shared_ptr<BookFile> book = source.place < 0 ? nullptr : book_file(place);
    if (!book) {
      read_pages(*bytes, format, keep_first_in(imported));
    } else {
      if (!book->failure.empty()) throw Error(Fault::damaged_file, book->failure);
      try {
        if (!book->text) book->text.emplace(*bytes, format, state_.scratch());
        imported = book->text->find(page.leaf.scan.source, source, task.options.other_sources);
      } catch (const Error& error) {
        if (error.fault() == Fault::damaged_file) book->failure = error.what();
        throw;
      }
    }
    if (!imported || !tells_of_page(imported->text, *bytes, format)) return;
    text.original = keep_original(page, format, *bytes, book.get());
    if (format != "plain" && imported->text.size.area() == 0 && imported->units_an_inch == 0)
      imported->text.size = size_in_file(page.leaf.scan);
    keep(page, scaled(std::move(*imported), page.leaf), text);
  });
}

/// In subunits. Another program counts a master's pixels as they are before any stretching.
Size TextReader::size_in_file(const store::Scan& scan) {
  Size size = scan.size;
  sources_->use(scan.source, scan.stamp, [&](const LocatedPage& place) {
    const auto opened = opener_->open(place, opener_->bytes_of(place));
    if (const auto& stored = opened.image.size_before_stretching)
      size = opened.image.orientation.apply(*stored);
  });
  return {size.width * subunits, size.height * subunits};
}

void TextReader::read_text_layer(const store::Page& page, StoredText& text) {
  const store::Scan& scan = page.leaf.scan;
  if (store::extension_of(scan.source.file) != "pdf") return;
  sources_->use(scan.source, scan.stamp, [&](const LocatedPage& place) {
    const std::string number = std::to_string(scan.source.number);
    Spool layout = Spool::in(state_.scratch());
    const ToolOutcome outcome = run_tool(
        "pdftotext", {"-f", number, "-l", number, "-cropbox", "-bbox-layout", tool_input, "-"},
        *place.file, poppler_limits, [&](std::string_view bytes) { layout.append(bytes); });
    if (!outcome.failure.empty())
      fail(outcome.fault(), "its text layer cannot be read ({})", outcome.failure);
    std::optional<ImportedPage> imported;
    read_poppler_layout(layout, keep_first_in(imported));
    if (!imported || imported->text.blocks.empty()) return;
    // Poppler gives the size of the page before it is turned, and its words after.
    const imaging::pdf::Page shown = opener_->pdf_of(place)->pages.at(scan.source.number - 1);
    imported->text.size = box_between(0, 0, shown.width_points, shown.height_points).size();
    keep(page, scaled(std::move(*imported), page.leaf), text);
  });
}

void TextReader::recognise(const TextTask& task, StoredText& text) {
  const store::Page& page = task.page;
  auto& engine =
      tools_->keep<OcrEngine>("tesseract", "", [&] { return make_tesseract(state_.scratch()); });
  const bool reads_image = page.image && page.has_current_image() && page.image->recipe.is_read;
  const store::PageImage cleaned = reads_image ? *page.image : store::PageImage{};
  const OcrContext context{.page_index = page.index,
                           .language = task.options.recipe.language,
                           .dpi = reads_image ? cleaned.dpi : page.leaf.dpi};
  const std::string config = engine.config_for(context);
  sources_->use(page.leaf.scan.source, page.leaf.scan.stamp, [&](const LocatedPage& place) {
    const auto bytes = opener_->bytes_of(place);
    const std::string image = page.sha256.empty() ? sources_->hash_of(place, *bytes) : page.sha256;
    const std::string made_from =
        sha256_hex(fmt::format("{} {} {}{}", config, image, place.source.number, cleaned.sha256))
            .substr(0, 32);
    if (page.text.made_from == made_from && store::published_text_of(state_, page)) {
      text = page.text;
      return;
    }
    iiif::PageText found;
    const auto read = [&](const imaging::Master& pixels) {
      found = engine.recognise(pixels, context).data;
    };
    if (reads_image) {
      OcrImage::of_path(state_.image(page.book_id, cleaned.sha256), state_.scratch()).open(read);
      found.size = page.leaf.scan.size;
      found.move_boxes([&](const Rect& box) { return on_page(box, cleaned, found.size); });
    } else {
      auto opened = opener_->open(place, bytes);
      imaging::PixelCaches caches(state_.scratch(), 0, SIZE_MAX);
      read({std::move(opened.bytes), std::move(opened.image), "", caches});
    }
    keep(page, found, text);
    text.made_from = made_from;
  });
}

void TextReader::keep(const store::Page& page, const iiif::PageText& found,
                      StoredText& text) const {
  text.file = store::store_text_file(state_, page.book_id, stem_for(page), "json",
                                     Spool::holding(iiif::to_json(found)));
  store::summarise(found, text);
}

}  // namespace

TextOptions TextOptions::of(TextRecipe recipe, std::span<const store::Page> pages_of_book) {
  TextOptions options{std::move(recipe)};
  for (const store::Page& page : pages_of_book.first(std::min(pages_of_book.size(), sample_size)))
    options.other_sources.push_back(page.leaf.scan.source);
  return options;
}

TextResult run_task(const TextTask& task, WorkerTools& tools) {
  const auto make = [&] { return std::make_unique<TextReader>(tools); };
  return tools.keep<TextReader>("text", "", make).run(task);
}

}  // namespace platen::indexer
