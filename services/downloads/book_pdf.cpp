#include "services/downloads/book_pdf.hpp"

#include <algorithm>

#include "iiif/image/tiling.hpp"
#include "imaging/encode/book_pdf.hpp"
#include "imaging/render.hpp"
#include "services/permitted.hpp"
#include "services/published/page.hpp"
#include "store/books/tallies.hpp"
#include "store/packs/files.hpp"
#include "store/presentation/manifests.hpp"
#include "store/published/page_finder.hpp"
#include "support/hash.hpp"
#include "support/io/named_lock.hpp"

namespace platen::services {
namespace {

/// Enough to read and to print a page, in a quarter of the bytes of a usual scan.
constexpr Pixels longest_side = 2600;

constexpr Moment time_kept = 60 * one_second;
constexpr std::size_t most_kept = 8;

iiif::Plan plan_for(Size image, const iiif::Policy& policy) {
  const std::vector<Size> sizes = iiif::listed_sizes(image, policy);
  const auto too_large = std::ranges::find_if(
      sizes.begin() + 1, sizes.end(), [](Size size) { return size.longer_side() > longest_side; });
  return {Rect::of(image), too_large[-1]};
}

}  // namespace

/// A PDF's own bytes, with the places of the stored JPEGs between them.
struct PdfLayout {
  struct Piece {
    std::uint64_t start;
    std::uint64_t own_offset;
    std::filesystem::path file;  ///< Empty for bytes of its own.
    imaging::TileFile::Entry entry;
  };

  Spool own;
  std::vector<Piece> pieces;
  std::uint64_t size = 0;
  std::string tag;
  std::chrono::steady_clock::time_point finished_at;

  void append(std::string_view bytes) {
    if (pieces.empty() || !pieces.back().file.empty()) pieces.push_back({size, own.size()});
    own.append(bytes);
    size += bytes.size();
  }
  void append(const std::filesystem::path& file, const imaging::TileFile::Entry& entry) {
    pieces.push_back({size, 0, file, entry});
    size += entry.size;
  }
};

namespace {

/// Reads a PDF, with each stored JPEG from its pack.
class PdfReader final : public ByteSource {
 public:
  PdfReader(std::shared_ptr<const PdfLayout> layout, NamedLock sending)
      : layout_(std::move(layout)), sending_(std::move(sending)) {}

  [[nodiscard]] std::uint64_t size() const override { return layout_->size; }

  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override {
    const auto& pieces = layout_->pieces;
    std::size_t done = 0;
    while (done < count && offset + done < size()) {
      const auto next =
          std::ranges::upper_bound(pieces, offset + done, {}, &PdfLayout::Piece::start);
      const PdfLayout::Piece& piece = next[-1];
      const std::size_t part = std::min<std::uint64_t>(
          count - done, (next == pieces.end() ? size() : next->start) - offset - done);
      bytes_of(piece).read(piece.own_offset + offset + done - piece.start,
                           static_cast<char*>(out) + done, part);
      done += part;
    }
    return done;
  }

 private:
  const ByteSource& bytes_of(const PdfLayout::Piece& piece) const {
    if (piece.file.empty()) return layout_->own;
    if (open_piece_ != &piece) {
      open_jpeg_ = imaging::TileFile(store::files::open(piece.file)).read(piece.entry);
      open_piece_ = &piece;
    }
    return *open_jpeg_;
  }

  std::shared_ptr<const PdfLayout> layout_;
  NamedLock sending_;  ///< Keeps the files of tiles from being removed.
  mutable const PdfLayout::Piece* open_piece_ = nullptr;
  mutable std::shared_ptr<const ByteSource> open_jpeg_;
};

std::shared_ptr<const PdfLayout> lay_out_pdf(const Context& context, const store::Book& book) {
  const iiif::Policy policy = context.image_policy();
  const store::StateFolder& state = context.state;
  auto file = std::make_shared<PdfLayout>(PdfLayout{Spool::in(state.scratch())});
  Sha256 digest;
  const auto append = [&](std::string_view bytes) {
    digest.add(bytes);
    file->append(bytes);
  };
  imaging::BookPdf pdf(append);
  for (const store::Page& page : pages_of(context, book)) {
    Lane::give_way();
    const auto opened = context.pages->open(page.id, false);
    const store::FoundPage& found = *opened.page;
    const iiif::Plan plan = plan_for(found.size, policy);
    const imaging::BookPdf::Page facts{plan.size, found.layout.colours, page.leaf.dpi,
                                       store::label_of(page)};
    if (const auto* entry = found.tiles ? found.tiles->index().find(plan) : nullptr) {
      pdf.add_page(facts, published_text(context, page), entry->size,
                   [&] { file->append(found.tiles_path, *entry); });
      digest.add(page.tiles.sha256);
      continue;
    }
    const store::OpenMaster& image = opened.pixels();
    store::OpenMaster::guard(image.path, *image.file, [&] {
      const int quality = store::recipe_of(context.settings).jpeg_quality;
      const Spool jpeg =
          imaging::render(image.master, plan, {quality, imaging::Blocks::discard, state.scratch()});
      pdf.add_page(facts, published_text(context, page), jpeg.size(),
                   [&] { for_each_piece(jpeg, append); });
    });
  }
  const store::Description& about = book.source.description;
  pdf.finish(about.title, about.authors.empty() ? "" : about.authors.front());
  file->tag = digest.hex().substr(0, 32);
  file->finished_at = std::chrono::steady_clock::now();
  return file;
}

}  // namespace

PdfCache::PdfCache(const Settings::Server& settings)
    : capacity((static_cast<std::size_t>(settings.waiting_replies_mb) << 20) / 4),
      recent(capacity) {}

BookFile book_pdf(const Context& context, const Principal& principal, PdfCache& cache,
                  std::string_view book_id, bool may_be_recent) {
  using Pointer = std::shared_ptr<const PdfLayout>;
  const store::Book book = permitted_book(context, principal, Action::read, book_id);
  const auto asked_at = std::chrono::steady_clock::now();
  auto sending = NamedLock::take(context.state.locks(), store::sending_lock_name(book.id),
                                 NamedLock::Mode::shared);
  const std::uint64_t revision = context.read(
      [&](const store::Snapshot& now) { return store::tally_of(now, book.id).revision; });
  const Pointer layout = *cache.recent.get(
      fmt::format("{} {}", book.id, revision),
      [&](const Pointer* /*before*/) -> ExpiringCache<Pointer>::Made {
        // The record is read after the revision, so that it is no older than the key says.
        Pointer made =
            lay_out_pdf(context, permitted_book(context, principal, Action::read, book.id));
        const std::size_t cost =
            std::max<std::size_t>(made->own.size(), cache.capacity / most_kept);
        return {std::move(made), time_kept, cost};
      },
      [&](const Pointer& kept) { return !may_be_recent && kept->finished_at < asked_at; });
  return {std::make_shared<const PdfReader>(layout, std::move(sending)),
          {layout, &layout->own},
          layout->tag,
          book.id,
          book.source.description.title};
}

}  // namespace platen::services
