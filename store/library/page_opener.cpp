#include "store/library/page_opener.hpp"

#include <algorithm>

#include "imaging/masters/formats.hpp"
#include "imaging/masters/square_pixels.hpp"
#include "imaging/pdf/reader.hpp"
#include "imaging/readers/fingerprint.hpp"
#include "imaging/tiff/reader.hpp"
#include "store/library/names.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/strings.hpp"

namespace platen::store {
namespace {

constexpr std::size_t tables_kept = 16;

bool is_in_pdf(const PageSource& source) {
  return extension_of(source.file) == "pdf" && source.number > 0;
}

bool is_tiff(const ByteSource& bytes) {
  return imaging::detect_format(bytes) == imaging::MasterFormat::tiff;
}

/// 0 unless the text is a page number in its plainest spelling.
int page_number(std::string_view text) {
  const auto number = parse_integer(text).value_or(0);
  return number > 0 && number < 10'000'000 && std::to_string(number) == text
             ? static_cast<int>(number)
             : 0;
}

template <class Page>
const Page& page_in(const std::vector<Page>& pages, const PageSource& source) {
  if (std::cmp_greater(source.number, pages.size())) {
    fail(Fault::not_found, "There is no page {} in {}, which has {}.", source.number,
         printable(source.file), pages.size());
  }
  return pages[source.number - 1];
}

template <class Table, class Read>
std::shared_ptr<const Table> table_of_contents(OnceCache<const Table>& cache,
                                               const PageSource& container,
                                               const StampedSource& file, const Read& read) {
  return cache.get(version_of(container, file.stamp()), [&] {
    return typename OnceCache<const Table>::Made{std::make_shared<const Table>(read()), 1};
  });
}

const ZipArchive::Member* find_member(const ZipArchive& zip, std::string_view name) {
  const auto& members = zip.members();
  auto found = std::ranges::find(members, name, &ZipArchive::Member::name);
  if (found == members.end()) {
    found = std::ranges::find_if(members, [wanted = composed(name)](const auto& member) {
      const std::string own = composed(member.name);
      return is_page_member(own) && (own == wanted || stem_of(own) == wanted);
    });
  }
  return found != members.end() ? &*found : nullptr;
}

}  // namespace

bool is_page_member(std::string_view name) {
  return master_extension_rank(name) && std::ranges::none_of(split(name, '/'), is_passed_over);
}

std::string version_of(const PageSource& source, const FileStamp& stamp) {
  return sha256_hex(stamp.text() + ' ' + source.text()).substr(0, 32);
}

PageOpener::PageOpener(const Library& library, std::filesystem::path scratch_folder)
    : library_(&library),
      scratch_folder_(std::move(scratch_folder)),
      zips_(tables_kept),
      pdfs_(tables_kept),
      tiffs_(tables_kept) {}

LocatedPage PageOpener::locate(std::string_view id) {
  try {
    auto [path, file] = library_->open_image(id);
    return {{std::move(path)}, std::move(file)};
  } catch (const Error& error) {
    if (error.fault() != Fault::not_found) throw;
    for (std::string_view path = id; !path.empty(); path = folder_of(path)) {
      const LocatedPage container{{std::string(path)}, library_->open_file(path)};
      if (!container.file) continue;
      if (auto page = locate_inside(container, id.substr(std::min(path.size() + 1, id.size())))) {
        return std::move(*page);
      }
    }
    throw;
  }
}

std::optional<LocatedPage> PageOpener::locate_inside(const LocatedPage& container,
                                                     std::string_view rest) {
  LocatedPage page = container;
  const std::string extension = extension_of(container.source.file);
  if (is_named_as_zip(container.source.file) && !rest.empty()) {
    std::shared_ptr<const ZipArchive> zip;
    try {
      zip = zip_of(container);
    } catch (const Error& error) {
      fail(error.fault(), "{} cannot be served: {}.", printable(page.source.file), error.what());
    }
    const ZipArchive::Member* member = find_member(*zip, rest);
    if (member == nullptr) {
      page.source.number = page_number(name_of(rest));
      if (page.source.number > 0) member = find_member(*zip, folder_of(rest));
    }
    if (member == nullptr || !is_page_member(member->name)) return std::nullopt;
    page.source.member = member->name;
    return page;
  }
  page.source.number = rest.empty() && extension == "pdf" ? 1 : page_number(rest);
  const bool has_pages = extension == "pdf" || is_tiff(*page.file);
  return has_pages && page.source.number > 0 ? std::optional(page) : std::nullopt;
}

std::shared_ptr<const ZipArchive> PageOpener::zip_of(const LocatedPage& page) {
  return table_of_contents(zips_, {page.source.file}, *page.file,
                           [&] { return ZipArchive(page.file); });
}

std::shared_ptr<const imaging::pdf::Document> PageOpener::pdf_of(const LocatedPage& page) {
  return table_of_contents(pdfs_, {page.source.file}, *page.file,
                           [&] { return imaging::pdf::inspect(*page.file); });
}

std::shared_ptr<const imaging::tiff::Contents> PageOpener::tiff_pages_of(const LocatedPage& page,
                                                                         const ByteSource& bytes) {
  return table_of_contents(tiffs_, {page.source.file, page.source.member}, *page.file, [&] {
    return is_tiff(bytes) ? imaging::tiff::list_pages(bytes) : imaging::tiff::Contents{};
  });
}

std::shared_ptr<const ByteSource> PageOpener::bytes_of(const LocatedPage& page) {
  if (page.source.member.empty()) return page.file;
  const auto zip = zip_of(page);
  const ZipArchive::Member* member = find_member(*zip, page.source.member);
  if (member == nullptr) fail(Fault::not_found, "There is no {}.", printable(page.source.text()));
  return zip->open(*member, scratch_folder_);
}

PageOpener::Opened PageOpener::open(const LocatedPage& page,
                                    std::shared_ptr<const ByteSource> bytes) {
  if (is_in_pdf(page.source)) {
    auto [source, image] = imaging::pdf::read(page.file, page_in(pdf_of(page)->pages, page.source));
    return {std::move(source), std::move(image)};
  }
  imaging::StoredImage image =
      page.source.number == 0
          ? imaging::read_stored_image(*bytes)
          : imaging::tiff::read(*bytes, page_in(tiff_pages_of(page, *bytes)->pages, page.source));
  return {std::move(bytes), imaging::with_square_pixels(std::move(image))};
}

std::string PageOpener::fingerprint_of(const LocatedPage& page, const ByteSource& bytes) {
  if (is_in_pdf(page.source)) return page_in(pdf_of(page)->pages, page.source).fingerprint;
  if (page.source.number == 0) return imaging::fingerprint_of(bytes);
  return imaging::tiff::fingerprint_of(bytes,
                                       page_in(tiff_pages_of(page, bytes)->pages, page.source));
}

}  // namespace platen::store
