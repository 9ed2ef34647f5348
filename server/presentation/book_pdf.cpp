#include "server/presentation/book_pdf.hpp"

#include <algorithm>

#include "iiif/image/tiling.hpp"
#include "imaging/encode/book_pdf.hpp"
#include "imaging/render.hpp"
#include "store/catalogue/presentation.hpp"
#include "store/packs/files.hpp"
#include "support/io/spool.hpp"

namespace platen::server {
namespace {

/// Enough to read and to print a page, in a quarter of the bytes of a usual scan.
constexpr Pixels longest_side = 2600;

/// Bytes of its own, with stored JPEGs between them.
class Patchwork final : public ByteSource {
 public:
  explicit Patchwork(const std::filesystem::path& scratch_folder)
      : own_(Spool::in(scratch_folder)) {}

  void append(std::string_view bytes) {
    if (pieces_.empty() || !pieces_.back().file.empty()) pieces_.push_back({size_, own_.size()});
    own_.append(bytes);
    size_ += bytes.size();
  }
  void append(const std::filesystem::path& file, const imaging::TileFile::Entry& entry) {
    pieces_.push_back({size_, 0, file, entry});
    size_ += entry.size;
  }

  [[nodiscard]] std::uint64_t size() const override { return size_; }

  std::size_t read_some(std::uint64_t offset, void* out, std::size_t count) const override {
    std::size_t done = 0;
    while (done < count && offset + done < size_) {
      const auto next = std::ranges::upper_bound(pieces_, offset + done, {}, &Piece::start);
      const Piece& piece = next[-1];
      const std::size_t part = std::min<std::uint64_t>(
          count - done, (next == pieces_.end() ? size_ : next->start) - offset - done);
      bytes_of(piece).read(piece.own_offset + offset + done - piece.start,
                           static_cast<char*>(out) + done, part);
      done += part;
    }
    return done;
  }

 private:
  struct Piece {
    std::uint64_t start;
    std::uint64_t own_offset;
    std::filesystem::path file;
    imaging::TileFile::Entry entry;
  };

  const ByteSource& bytes_of(const Piece& piece) const {
    if (piece.file.empty()) return own_;
    if (open_piece_ != &piece) {
      open_jpeg_ = imaging::TileFile(store::files::open(piece.file)).read(piece.entry);
      open_piece_ = &piece;
    }
    return *open_jpeg_;
  }

  Spool own_;
  std::vector<Piece> pieces_;
  std::uint64_t size_ = 0;
  mutable const Piece* open_piece_ = nullptr;
  mutable std::shared_ptr<const ByteSource> open_jpeg_;
};

iiif::Plan plan_for(Size image, const iiif::Policy& policy) {
  const std::vector<Size> sizes = iiif::listed_sizes(image, policy);
  const auto too_large = std::ranges::find_if(
      sizes.begin() + 1, sizes.end(), [](Size size) { return size.longer_side() > longest_side; });
  return {Rect::of(image), too_large[-1]};
}

}  // namespace

std::shared_ptr<const ByteSource> book_pdf(const Holdings& holdings, const store::Book& book) {
  const store::StateFolder& state = holdings.context.state;
  auto file = std::make_shared<Patchwork>(state.scratch());
  imaging::BookPdf pdf([&](std::string_view bytes) { file->append(bytes); });
  for (const store::Page& page : holdings.pages_of(book)) {
    Lane::checkpoint();
    auto [found, master] = holdings.pages->open(page.id, false);
    const iiif::Plan plan = plan_for(found->size, holdings.policy);
    const imaging::BookPdf::Page facts{plan.size, found->layout.colours, page.leaf.dpi,
                                       store::label_of(page)};
    if (const auto* entry = found->tiles ? found->tiles->index().find(plan) : nullptr) {
      pdf.add_page(facts, holdings.text_of(page), entry->size,
                   [&] { file->append(state.pack(page.book_id) / page.tiles.path, *entry); });
      continue;
    }
    const store::OpenMaster& image = master ? *master : *found->tiles_as_master;
    store::OpenMaster::guard(image.path, *image.file, [&] {
      const int quality = store::recipe_of(holdings.context.settings).jpeg_quality;
      const Spool jpeg =
          imaging::render(image.master, plan, {quality, imaging::Blocks::discard, state.scratch()});
      pdf.add_page(facts, holdings.text_of(page), jpeg.size(), [&] {
        for_each_piece(jpeg, [&](std::string_view piece) { file->append(piece); });
      });
    });
  }
  const store::Description& about = book.binding.description;
  pdf.finish(about.title, about.authors.empty() ? "" : about.authors.front());
  return file;
}

}  // namespace platen::server
