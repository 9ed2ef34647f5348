#include "iiif/presentation/documents.hpp"

#include <algorithm>
#include <functional>

#include "iiif/auth/services.hpp"
#include "iiif/image/info.hpp"
#include "iiif/image/plan.hpp"
#include "iiif/image/tiling.hpp"
#include "iiif/presentation/behaviour.hpp"
#include "iiif/presentation/description.hpp"
#include "iiif/presentation/ranges.hpp"

namespace platen::iiif {
namespace {

constexpr Size largest_crop{3000, 3000};
constexpr Size crop_thumbnail{300, 300};
/// That of web/assets/blank.png. It is tiny because Universal Viewer draws it white, at this size.
constexpr Size blank_image{2, 3};
constexpr std::string_view nav_place_context = "http://iiif.io/api/extension/navplace/context.json";

/// The contexts that a document needs beside that of the Presentation API.
struct Extensions {
  bool has_auth = false;
  bool has_nav_place = false;
};

std::string whole_image_url(const Addresses& urls, const Canvas& page, Size size) {
  const std::string spelled = size == page.size ? std::string(urls.is_v2() ? "full" : "max")
                                                : fmt::format("{},{}", size.width, size.height);
  return fmt::format("{}/full/{}/0/default.jpg", urls.image_service(page.page_id), spelled);
}

Pixels open_side_of(const Canvas& page) {
  return page.restriction ? page.restriction->open_thumbnails : 0;
}

Size thumbnail_size_of(const Canvas& page, const Policy& policy) {
  const Pixels open = open_side_of(page);
  return thumbnail_size(page.size, policy,
                        open > 0 ? std::min(open, usual_thumbnail) : usual_thumbnail);
}

class Document : public PresentationWriter {
 public:
  Document(const Addresses& addresses, const Policy& policy)
      : PresentationWriter(addresses), policy_(policy) {}

  std::string of(Extensions needed, const std::invocable auto& fill) {
    object("", [&] {
      contexts(needed);
      fill();
    });
    return take();
  }

  void collection(const Collection& folder) {
    const std::string url = urls.collection(folder.address, folder.part);
    identify(url, "sc:Collection", "Collection");
    write_description(*this, folder.description, url);
    write_collection_behaviour(*this, folder.description.behaviour);
    if (folder.cover) thumbnail(*folder.cover);
    const auto write = [&](const Collection::Member& member) {
      if (member.book_id.empty()) {
        identify(urls.collection(member.address, member.part), "sc:Collection", "Collection");
        write_collection_behaviour(*this, member.description.behaviour);
      } else {
        identify(urls.manifest(member.book_id), "sc:Manifest", "Manifest");
      }
      write_brief_description(*this, member.description);
      thumbnail(member.cover);
    };
    if (!is_v2) {
      objects("items", folder.members, write);
      return;
    }
    std::vector<Collection::Member> collections;
    std::vector<Collection::Member> manifests;
    for (const auto& member : folder.members)
      (member.book_id.empty() ? collections : manifests).push_back(member);
    if (!collections.empty()) objects("collections", collections, write);
    objects("manifests", manifests, write);
  }

  void manifest(const Manifest& book) {
    identify(urls.manifest(book.book_id), "sc:Manifest", "Manifest");
    write_description(*this, book.description, urls.manifest(book.book_id));
    thumbnail(book.canvases.at(book.cover));
    reading_hints(book);
    if (!urls.is_static && !book.is_set) write_server_links(*this, book);
    if (is_v2) {
      single("sequences", [&] { sequence(book); });
    } else {
      canvases(book);
    }
    write_structures(*this, book);
  }

  void sequence(const Manifest& book) {
    identify(urls.sequence(book.book_id), "sc:Sequence", "");
    reading_hints(book);
    canvases(book);
  }

  void canvas(const Canvas& page) {
    identify(urls.canvas(page.id()), "sc:Canvas", "Canvas");
    label(page.label);
    dimensions(page.is_cut() ? page.region.size() : page.size);
    if (page.is_non_paged || page.stands_alone)
      behave_as(page.is_non_paged ? "non-paged" : "facing-pages");
    thumbnail(page);
    single(either("images", "items"), [&] { is_v2 ? painting(page) : paintings(page); });
    if (page.is_cut()) {
      one(either("related", "homepage"), [&] {
        identify(urls.illustration(page.id()), "", "Text");
        label("The illustration in its book");
        text("format", "text/html");
      });
    }
    if (urls.is_static || (!page.has_text && !page.has_illustrations)) return;
    // Mirador fetches them only if these references have no items.
    const auto refer_to = [&](std::string_view part) {
      object("", [&] {
        identify(urls.of_page(page.page_id, part), "sc:AnnotationList", "AnnotationPage");
      });
    };
    array(either("otherContent", "annotations"), [&] {
      if (page.has_text) refer_to("lines");
      if (page.has_illustrations) refer_to("illustrations");
    });
    if (!page.has_text) return;
    array("seeAlso", [&] {
      see_also(page, "alto.xml", "ALTO", "application/xml+alto",
               "http://www.loc.gov/standards/alto/v4/alto.xsd");
      see_also(page, "hocr.html", "hOCR", "text/vnd.hocr+html",
               "http://kba.github.io/hocr-spec/1.2/");
    });
  }

  void paintings(const Canvas& page) {
    paintings(page.id(), [&] { painting(page); });
  }

  void painting(const Canvas& page) {
    painting(page.id(), [&] {
      if (page.is_cut()) {
        crop(page, largest_crop);
        guard(page);
        return;
      }
      const std::vector<Size> sizes = listed_sizes(page.size, policy_);
      image(page, sizes.back());
      one("service", [&] { image_service(page, sizes); });
    });
  }

  /// The cookbook leaves such a canvas empty, but Universal Viewer then shows no opening at all.
  void filler(const Canvas& next, Filler kind, CanvasPart part) {
    const std::string id = FillerId{next.id(), kind}.text();
    const auto blank = [&] {
      // Both viewers take images with the same id for one.
      identify(fmt::format("{}{}/blank.png?{}", urls.base, urls.is_static ? "" : "/assets", id),
               "dctypes:Image", "Image");
      text("format", "image/png");
      dimensions(blank_image);
    };
    const auto annotation = [&] { painting(id, blank); };
    if (part == CanvasPart::image) {
      annotation();
    } else if (part == CanvasPart::images) {
      paintings(id, annotation);
    } else {
      identify(urls.canvas(id), "sc:Canvas", "Canvas");
      label("[no image]");
      dimensions(next.size);
      if (kind == Filler::spacer) behave_as("non-paged");
      one("thumbnail", blank);
      single(either("images", "items"), [&] { is_v2 ? annotation() : paintings(id, annotation); });
    }
  }

 private:
  void contexts(Extensions needed) {
    if (is_v2 || (!needed.has_auth && !needed.has_nav_place)) {
      text("@context", context());
      return;
    }
    array("@context", [&] {
      if (needed.has_auth) text("", auth2_context);
      if (needed.has_nav_place) text("", nav_place_context);
      text("", context());
    });
  }

  void canvases(const Manifest& book) {
    if (const Canvas& first = book.canvases.front(); !first.fillers.empty()) {
      const std::string url = urls.canvas(first.id());
      is_v2 ? text("startCanvas", url) : object("start", [&] { identify(url, "", "Canvas"); });
    }
    array(either("canvases", "items"), [&] {
      for (const Canvas& page : book.canvases) {
        for (const Filler kind : page.fillers)
          object("", [&] { filler(page, kind, CanvasPart::canvas); });
        object("", [&] { canvas(page); });
      }
    });
  }

  void paintings(const std::string& canvas_id, const std::function<void()>& annotation) {
    identify(urls.of_page(canvas_id, "images"), "sc:AnnotationList", "AnnotationPage");
    single(either("resources", "items"), annotation);
  }

  void painting(const std::string& canvas_id, const std::function<void()>& body) {
    identify(urls.of_page(canvas_id, "image"), "oa:Annotation", "Annotation");
    text("motivation", either("sc:painting", "painting"));
    object(either("resource", "body"), body);
    text(either("on", "target"), urls.canvas(canvas_id));
  }

  void image(const Canvas& page, Size size) {
    identify(whole_image_url(urls, page, size), "dctypes:Image", "Image");
    text("format", "image/jpeg");
    dimensions(size);
  }

  /// A plain image: neither viewer can show a region of a service.
  void crop(const Canvas& page, Size room) {
    const Plan plan = plan_of_crop(page.region, page.size, policy_, room);
    identify(urls.image_service(page.page_id) + '/' +
                 canonical_path(urls.version, plan, page.size, policy_),
             "dctypes:Image", "Image");
    text("format", "image/jpeg");
    dimensions(plan.size);
  }

  /// Without an image service, so that viewers take it as it is.
  void thumbnail(const Canvas& page) {
    one("thumbnail", [&] {
      page.is_cut() ? crop(page, crop_thumbnail) : image(page, thumbnail_size_of(page, policy_));
      if (open_side_of(page) == 0 || page.is_cut()) guard(page);
    });
  }

  /// In full each time: viewers do not follow a reference to a service.
  void guard(const Canvas& page) {
    if (!page.restriction) return;
    array("service", [&] {
      write_auth_services(*this, urls.version, urls.base, *page.restriction, page.page_id);
    });
  }

  void image_service(const Canvas& page, const std::vector<Size>& sizes) {
    if (is_v2) text("@context", "http://iiif.io/api/image/2/context.json");
    identify(urls.image_service(page.page_id), "", "ImageService3");
    text("profile", either(profile_uri(Version::v2), urls.is_static ? "level0" : "level2"));
    dimensions(page.size);
    objects("sizes", sizes, [&](Size size) { dimensions(size); });
    guard(page);
  }

  void see_also(const Canvas& page, std::string_view file, std::string_view name,
                std::string_view format, std::string_view profile) {
    object("", [&] {
      identify(urls.text_file(page.page_id, file), "", "Dataset");
      label(name);
      text("format", format);
      text("profile", profile);
    });
  }

  void reading_hints(const Manifest& book) {
    text("viewingDirection",
         book.viewing_direction.empty() ? "left-to-right" : book.viewing_direction);
    write_manifest_behaviour(*this, book.description.behaviour);
  }

  Policy policy_;
};

bool is_restricted(const Canvas& canvas) {
  return canvas.restriction != nullptr;
}

}  // namespace

std::string collection_json(const Collection& collection, const Addresses& urls,
                            const Policy& policy) {
  Document json(urls, policy);
  const bool has_auth =
      (collection.cover && is_restricted(*collection.cover)) ||
      std::ranges::any_of(collection.members, is_restricted, &Collection::Member::cover);
  return json.of({has_auth, !collection.description.points.empty()},
                 [&] { json.collection(collection); });
}

std::string manifest_json(const Manifest& manifest, const Addresses& urls, const Policy& policy) {
  Document json(urls, policy);
  return json.of(
      {std::ranges::any_of(manifest.canvases, is_restricted), !manifest.description.points.empty()},
      [&] { json.manifest(manifest); });
}

std::string sequence_json(const Manifest& manifest, const Addresses& urls, const Policy& policy) {
  Document json(urls, policy);
  return json.of({}, [&] { json.sequence(manifest); });
}

RemoteCanvas images_offered_for(const Canvas& page, const Addresses& urls, const Policy& policy) {
  Guards guards;
  if (page.restriction) guards = {access_service_url(urls.base, 1, page.restriction->access)};
  const Size small = thumbnail_size_of(page, policy);
  const std::vector<Size> sizes = listed_sizes(page.size, policy);
  RemoteImage thumbnail{.id = whole_image_url(urls, page, small), .size = small};
  if (open_side_of(page) == 0) thumbnail.guards = guards;
  RemoteImage painting{.id = whole_image_url(urls, page, sizes.back()),
                       .size = sizes.back(),
                       .service = RemoteService{.id = urls.image_service(page.page_id),
                                                .version = 3,
                                                .level = 2,
                                                .size = page.size,
                                                .sizes = sizes,
                                                .largest = {policy.max_width, policy.max_height},
                                                .largest_area = policy.max_area,
                                                .guards = guards},
                       .guards = guards};
  return {.id = urls.canvas(page.id()),
          .label = page.label,
          .size = page.size,
          .thumbnails = {std::move(thumbnail)},
          .images = {std::move(painting)}};
}

std::string canvas_json(const Canvas& canvas, CanvasPart part, std::string_view book_id,
                        const Addresses& urls, const Policy& policy) {
  Document json(urls, policy);
  return json.of({is_restricted(canvas)}, [&] {
    switch (part) {
      case CanvasPart::images: json.paintings(canvas); break;
      case CanvasPart::image: json.painting(canvas); break;
      case CanvasPart::canvas:
        json.canvas(canvas);
        if (!canvas.is_cut()) json.part_of(urls.manifest(book_id), "Manifest");
        break;
    }
  });
}

std::string filler_json(const Canvas& next, Filler filler, CanvasPart part,
                        std::string_view book_id, const Addresses& urls) {
  Document json(urls, {});
  return json.of({}, [&] {
    json.filler(next, filler, part);
    if (part == CanvasPart::canvas) json.part_of(urls.manifest(book_id), "Manifest");
  });
}

}  // namespace platen::iiif
