#include "server/presentation/presentation_routes.hpp"

#include "iiif/image/info.hpp"
#include "iiif/presentation/annotations.hpp"
#include "iiif/presentation/documents.hpp"
#include "iiif/presentation/ranges.hpp"
#include "server/presentation/collections.hpp"
#include "store/catalogue/presentation.hpp"
#include "store/packs/versions.hpp"
#include "support/text/strings.hpp"

namespace platen::server {
namespace {

using iiif::Version;

constexpr std::size_t cached_bytes = 32 << 20;

std::shared_ptr<const Document> document_of(std::string json) {
  return std::make_shared<const Document>(std::move(json));
}

std::string decoded(std::string_view name) {
  auto text = percent_decode(name);
  if (!text) fail(Fault::bad_request, "The address has a % without two hex digits after it.");
  return std::move(*text);
}

}  // namespace

std::string presentation_media_type(const Request& request, const iiif::Addresses& urls) {
  // The Image API chooses by the same rules.
  const std::string_view type =
      split(iiif::info_media_type(urls.version, request.header("Accept")), ';').front();
  if (type == "application/json") return std::string(type);
  return fmt::format("{};profile=\"{}\"", type, iiif::PresentationWriter(urls).context());
}

PresentationRoutes::PresentationRoutes(const Holdings& holdings)
    : holdings_(&holdings),
      library_name_(std::filesystem::weakly_canonical(holdings.context.library->root()).filename()),
      documents_(cached_bytes) {}

std::optional<Response> PresentationRoutes::respond(const Request& request, PathNames names,
                                                    const std::string& base) {
  if (names.size() < 2) return std::nullopt;
  const bool is_canvas = names[0] == "canvas" && names.size() == 2;
  if (!is_canvas && names[0] != "2" && names[0] != "3") return std::nullopt;
  const bool is_v2 =
      is_canvas ? contains(request.header("Accept"), "presentation/2") : names[0] == "2";
  const iiif::Addresses urls{base, is_v2 ? Version::v2 : Version::v3};

  Pointer document;
  if (is_canvas) {
    document = of_page(request, names.subspan(1), urls);
  } else if (names[1] == "collection" && names.size() <= 3) {
    document = collection(request, names.subspan(2), urls);
  } else if (names[1] == "page" && names.size() > 3) {
    document = of_page(request, names.subspan(2), urls);
  } else if (names.size() == 3) {
    document = of_book(names[1], names[2], urls);
  } else if (names.size() == 4 && names[2] == "range") {
    const auto book = holdings_->manifest_of(names[1], parse_integer(names[3]).value_or(0));
    document = document_of(iiif::range_json(book, names[3], urls));
  }
  if (!document) return std::nullopt;
  return document->respond(request, presentation_media_type(request, urls));
}

PresentationRoutes::Pointer PresentationRoutes::cached(const std::string& url,
                                                       std::string_view tally,
                                                       const std::function<std::string()>& write) {
  const std::uint64_t revision = holdings_->context.catalogue->read(
      [&](const store::Snapshot& now) { return now.tally(tally).revision; });
  return documents_.get(fmt::format("{} {}", revision, url), [&] {
    const Pointer document = document_of(write());
    return OnceCache<const Document>::Made{document, document->bytes() + url.size() + 512};
  });
}

PresentationRoutes::Pointer PresentationRoutes::collection(const Request& request, PathNames names,
                                                           const iiif::Addresses& urls) {
  const std::string path = names.empty() ? "" : decoded(names[0]);
  const std::int64_t part = parse_integer(request.parameter("part").value_or("0")).value_or(-1);
  if (part < 0) fail(Fault::bad_request, "The parameter part must be a whole number.");
  return cached(urls.collection(path, part), store::library_tally, [&] {
    return iiif::collection_json(
        holdings_->context.catalogue->read([&](const store::Snapshot& now) {
          return collection_of(now, path, part, library_name_);
        }),
        urls, holdings_->policy);
  });
}

PresentationRoutes::Pointer PresentationRoutes::of_book(std::string_view id, std::string_view part,
                                                        const iiif::Addresses& urls) {
  const bool is_sequence = part == "sequence" && urls.is_v2();
  if (!is_sequence && part != "manifest") return nullptr;
  const auto write = is_sequence ? iiif::sequence_json : iiif::manifest_json;
  if (id.starts_with(store::set_prefix)) {
    return document_of(write(holdings_->context.catalogue->read([&](const store::Snapshot& now) {
      return store::manifest_of(now, now.listed_set(id));
    }),
                             urls, holdings_->policy));
  }
  const std::string own_id = holdings_->book(id).id;
  holdings_->background->note_reader(own_id);
  return cached(is_sequence ? urls.sequence(own_id) : urls.manifest(own_id), own_id,
                [&] { return write(holdings_->manifest_of(own_id), urls, holdings_->policy); });
}

/// `names` are the page's id, and then what of it is wanted, if not its canvas.
PresentationRoutes::Pointer PresentationRoutes::of_page(const Request& request, PathNames names,
                                                        const iiif::Addresses& urls) const {
  const std::string_view part = names.size() > 1 ? names[1] : "";
  if (names.size() == 1 || (names.size() == 2 && (part == "images" || part == "image"))) {
    const iiif::CanvasPart painted =
        part == "image" ? iiif::CanvasPart::image : iiif::CanvasPart::images;
    const std::string id = decoded(names[0]);
    const auto shown = holdings_->side(id.substr(0, id.find(':')));
    return document_of(holdings_->context.catalogue->read([&](const store::Snapshot& now) {
      const auto& [page, side] = shown;
      const store::Book book = now.listed_book(page.book_id);
      const iiif::Canvas canvas =
          contains(id, ":")
              ? store::canvas_of(now, now.living_illustration(id))
              : store::canvas_of(page, side, book.binding.description.is_right_to_left());
      return iiif::canvas_json(canvas, part.empty() ? iiif::CanvasPart::canvas : painted, book.id,
                               urls, holdings_->policy);
    }));
  }
  const auto [page, side] = holdings_->side(names[0]);
  if (part == "illustrations" && names.size() <= 3)
    return of_illustrations(page, side, names.subspan(2), urls);
  if ((part != "lines" && part != "words") || names.size() > 3) return nullptr;
  const bool wants_words = part == "words" || request.parameter("granularity") == "word";
  const auto granularity = wants_words ? iiif::Granularity::word : iiif::Granularity::line;
  const iiif::PageText text = holdings_->text_of(page).within(side.on(page.leaf.scan.size));
  if (names.size() == 2)
    return document_of(iiif::annotations_json(iiif::passages_of(text, granularity), text.size,
                                              granularity, side.id(), urls));
  const std::string name = decoded(names[2]);
  auto passage = iiif::find_passage(text, granularity, name);
  if (!passage) {
    // It may have been cited from a version whose OCR read something there.
    for (const iiif::PageText& other :
         holdings_->context.catalogue->read([&, &cited = page](const store::Snapshot& now) {
           return store::archived_texts_of(now, holdings_->context.state, cited);
         })) {
      if (!passage)
        passage = iiif::find_passage(other.within(side.on(other.size)), granularity, name);
    }
  }
  if (!passage) fail(Fault::not_found, "The page {} has no text in that place.", page.id);
  return document_of(iiif::annotation_json(*passage, text.size, granularity, side.id(), urls));
}

/// All of the page's, or with a name one annotation.
PresentationRoutes::Pointer PresentationRoutes::of_illustrations(
    const store::Page& page, const store::Side& side, PathNames names,
    const iiif::Addresses& urls) const {
  constexpr auto granularity = iiif::Granularity::illustration;
  const Size scan = page.leaf.scan.size;
  const Size size = side.on(scan).size();
  const auto passages_of = [&](const store::Illustration& record) {
    std::vector<iiif::Passage> passages = store::passages_of(record, scan);
    for (iiif::Passage& passage : passages) passage.box = side.part_of(passage.box, scan);
    if (passages.front().box.empty()) passages.clear();
    return passages;
  };
  const std::string name = names.empty() ? "" : decoded(names[0]);
  return document_of(holdings_->context.catalogue->read([&](const store::Snapshot& now) {
    std::vector<iiif::Passage> passages;
    if (names.empty()) {
      for (const store::Illustration& record : now.illustrations_of(page.id).all) {
        if (record.is_listed())
          std::ranges::move(passages_of(record), std::back_inserter(passages));
      }
      return iiif::annotations_json(passages, size, granularity, side.id(), urls);
    }
    const auto found = now.living_illustration(name.substr(0, name.find('.')));
    if (found.page.id == page.id) passages = passages_of(found.illustration);
    const auto passage = std::ranges::find(passages, name, &iiif::Passage::name);
    if (passage == passages.end())
      fail(Fault::not_found, "The page {} has no annotation \"{}\".", page.id, printable(name));
    return iiif::annotation_json(*passage, size, granularity, side.id(), urls);
  }));
}

}  // namespace platen::server
