#include "server/images/image_routes.hpp"

#include "iiif/auth/services.hpp"
#include "iiif/image/info.hpp"
#include "iiif/image/service_path.hpp"
#include "imaging/encode/credited.hpp"
#include "server/http/caching.hpp"
#include "server/http/errors.hpp"
#include "server/routing/groups.hpp"
#include "server/schema/documents.hpp"
#include "services/published/images.hpp"
#include "store/pages/side.hpp"
#include "support/error.hpp"
#include "support/hash.hpp"
#include "support/text/percent.hpp"

namespace platen::server {
namespace {

using services::Action;

/// A master that is replaced under a request is opened again this many times.
constexpr int most_retries = 2;
/// In work timeouts. A download waits behind others, and even a tile may need all of its master
/// fetched or unpacked.
constexpr int image_timeouts = 20;

Validators validators_of(const store::FoundPage& page, std::string tag) {
  constexpr std::int64_t second = 1'000'000'000;
  // A file that is put back from a backup keeps an old modification time, and a wrong clock can
  // give it one in the future. Its change time has neither fault.
  return {std::move(tag), std::min<std::time_t>(page.changed_ns / second, std::time(nullptr))};
}

/// Lossless replies come from the master, and so do those that would show its transparency.
bool may_be_cut_from_tiles(const iiif::Plan& plan, imaging::Layout layout) {
  using iiif::Format;
  return plan.format == Format::jpg || plan.format == Format::pdf ||
         (plan.format == Format::webp && !layout.alpha);
}

std::string auth_services_of(const store::FoundPage& page, iiif::Version version,
                             std::string_view base, std::string_view id) {
  if (!page.restriction) return "";
  iiif::JsonWriter json;
  json.array("", [&] { iiif::write_auth_services(json, version, base, *page.restriction, id); });
  return json.take();
}

std::string profile_link(iiif::Version version) {
  return fmt::format("<{}>;rel=\"profile\"", iiif::profile_uri(version));
}

}  // namespace

RouteGroup image_routes() {
  static constexpr auto routes = std::to_array<Route>({
      {"GET",
       "/iiif/{version}/{imageId}",
       Guard::anybody,
       {nullptr, documents::image_service},
       "getImageService",
       "Leads to an image's info.json"},
      {"GET",
       "/iiif/{version}/{imageId}/info.json",
       Guard::image,
       {nullptr, documents::image_information},
       "getImageInformation",
       "An image's size, tiles and features"},
      {"GET",
       "/iiif/{version}/{imageId}/{region}/{size}/{rotation}/{quality}.{format}",
       Guard::image,
       {nullptr, documents::image},
       "getImage",
       "An image, or a part of it"},
  });
  return {"image", routes};
}

struct ImageRoutes::Call {
  ExchangePointer exchange;
  iiif::Version version;
  iiif::ServicePath path;
  std::string base;
  std::string service_url;
  store::PageFinder::Found found;
  bool needs_master = false;
  int retries = 0;
  store::Side side;
  bool is_mapped =
      false;  ///< `side` is what an old URL stands for, and the path's own id comes next.
  services::CreditFinder::Pointer credits;  ///< Set only for a download.
  iiif::Plan plan;

  [[nodiscard]] bool has_credits() const { return credits && !credits->hash.empty(); }
};

ImageRoutes::ImageRoutes(const services::Context& context, const Authenticator& authenticator,
                         RenderQueue& renders, Lane& lookups)
    : policy_(context.image_policy()),
      cache_control_(fmt::format("public, max-age={}", context.settings.server.max_age_seconds)),
      context_(&context),
      authenticator_(&authenticator),
      renders_(&renders),
      lookups_(&lookups),
      credits_(context) {}

void ImageRoutes::handle(const ExchangePointer& exchange, ImageAddress address, std::string base) {
  exchange->set_kind(address.path.ends_with("/info.json") ? info_kind : "image");
  const auto call = std::make_shared<Call>(
      Call{exchange, address.version, iiif::parse_service_path(address.version, address.path),
           std::move(base), std::move(address.service_url)});
  if (call->service_url.empty()) {
    call->service_url = fmt::format("{}/iiif/{}/{}", call->base, static_cast<int>(call->version),
                                    percent_encode(call->path.id));
  }
  call->is_mapped = !address.mapped_id.empty() && address.mapped_id != call->path.id;
  call->side = store::Side::named(call->is_mapped ? address.mapped_id : call->path.id);
  call->found = context_->pages->find_fresh(call->side.page_id);
  if (call->found.page) {
    answer(call);
  } else {
    look_up(call);
  }
}

void ImageRoutes::open(Call& call) {
  call.found = {};
  call.credits = nullptr;
  try {
    call.found = context_->pages->open(call.side.page_id, call.needs_master);
  } catch (const Error& error) {
    if (error.fault() != Fault::not_found || !std::exchange(call.is_mapped, false)) throw;
    call.side = store::Side::named(call.path.id);
    call.found = context_->pages->open(call.side.page_id, call.needs_master);
  }
}

void ImageRoutes::look_up(const CallPointer& call) {
  call->exchange->allow_longer(image_timeouts);
  continue_in(*lookups_, call->exchange, [this, call] {
    try {
      open(*call);
      // The home page shows every book's cover, which does not make it a book that is being read.
      if (call->exchange->request().query != "cover")
        services::note_reading(*context_, *call->found.page);
      answer(call);
    } catch (const Error&) {
      retry_or_rethrow(call, std::current_exception());
    }
  });
}

void ImageRoutes::look_up_credits(const CallPointer& call) {
  call->exchange->allow_longer(image_timeouts);
  continue_in(*lookups_, call->exchange, [this, call] {
    try {
      call->credits = credits_.open(call->side.page_id, call->found);
      answer_image(call);
    } catch (const Error&) {
      retry_or_rethrow(call, std::current_exception());
    }
  });
}

void ImageRoutes::retry_or_rethrow(const CallPointer& call, const std::exception_ptr& failure) {
  try {
    std::rethrow_exception(failure);
  } catch (const Error& error) {
    const auto& page = call->found.page;
    const bool is_unreadable =
        error.fault() == Fault::damaged_file || error.fault() == Fault::system;
    if (page && page->tiles && !call->needs_master &&
        (is_unreadable || error.fault() == Fault::changed)) {
      if (is_unreadable) context_->pages->report_damage(*page, error.what());
      call->needs_master = true;
    } else if (error.fault() != Fault::changed || ++call->retries > most_retries) {
      throw;
    }
    look_up(call);
  }
}

void ImageRoutes::answer(const CallPointer& call) {
  using Kind = iiif::ServicePath::Kind;
  if (call->found.page->restriction) call->exchange->keep_private();
  switch (call->path.kind) {
    case Kind::image: answer_image(call); return;
    case Kind::info: answer_info(*call); return;
    case Kind::base:
      call->exchange->respond(Response::redirect(call->service_url + "/info.json"));
      return;
    case Kind::incomplete:
      fail(Fault::bad_request,
           "A parameter is missing: the identifier is followed by /info.json or by "
           "/region/size/rotation/quality.format.");
  }
}

void ImageRoutes::answer_info(const Call& call) const {
  const store::FoundPage& page = *call.found.page;
  const Request& request = call.exchange->request();
  const std::string_view type = iiif::info_media_type(call.version, request.header("Accept"));
  std::string json = iiif::info_json(
      call.version, call.service_url, call.side.on(page.size).size(), page.layout.colours == 3,
      policy_, auth_services_of(page, call.version, call.base, call.side.id()));
  if (page.restriction && page.restriction->has_authentication_1 &&
      !services::may(authenticator_->principal_of(request), Action::read, page.restriction) &&
      !services::may(authenticator_->token_holder_of(request), Action::read, page.restriction)) {
    // Viewers find the way to log in here.
    Response refusal = Response::of(401, type, std::move(json));
    refusal.add("Cache-Control", "no-store");
    refusal.add("WWW-Authenticate", "Bearer");
    call.exchange->respond(std::move(refusal));
    return;
  }
  const Validators validators = validators_of(
      page, sha256_hex(fmt::format("{} {} {}", page.version, type, json)).substr(0, 32));

  Response response = validators.match(request) ? Response{.status = 304}
                                                : Response::of(200, type, std::move(json));
  validators.add_to(response);
  // It tells a viewer whether its reader is still logged in.
  response.add("Cache-Control", page.restriction ? "no-cache" : cache_control_);
  response.add("Vary", "Accept");
  response.add("Link", profile_link(call.version));
  call.exchange->respond(std::move(response));
}

void ImageRoutes::require_access(const Call& call, const iiif::Plan& plan) const {
  const store::FoundPage& page = *call.found.page;
  if (services::is_open_to_all(page, call.side, plan)) return;
  if (!services::may(authenticator_->principal_of(call.exchange->request()), Action::read,
                     page.restriction))
    refuse(*page.restriction, call.base);
}

void ImageRoutes::answer_image(const CallPointer& call) {
  const store::FoundPage& page = *call->found.page;
  const Rect shown = call->side.on(page.size);
  const iiif::Plan asked = iiif::make_plan(call->path.request, shown.size(), policy_);
  iiif::Plan plan = asked;
  plan.region = asked.region.moved(shown.x, shown.y);
  require_access(*call, plan);
  call->needs_master |= !page.tiles || !may_be_cut_from_tiles(plan, page.layout);
  const auto& image = call->needs_master ? call->found.master : page.tiles_as_master;
  if (!image) {
    look_up(call);
    return;
  }
  if (!call->credits && services::is_download(call->path.request.size, asked, shown.size())) {
    call->plan = plan;
    call->credits = credits_.find_fresh(page);
    if (!call->credits) {
      look_up_credits(call);
      return;
    }
  }
  const std::string tag = renders_->tag_of(image->master.version(), plan);
  // No file's time tells when a description has changed.
  const Validators validators =
      call->has_credits() ? Validators{tag + '-' + call->credits->hash} : validators_of(page, tag);

  Response response;
  validators.add_to(response);
  response.add("Cache-Control", cache_control_);
  if (validators.match(call->exchange->request())) {
    response.status = 304;
    call->exchange->respond(std::move(response));
    return;
  }
  response.add("Content-Type", std::string(iiif::facts_of(plan.format).media_type));
  response.add("Link",
               fmt::format("<{}/{}>;rel=\"canonical\", {}", call->service_url,
                           iiif::canonical_path(call->version, asked, shown.size(), policy_),
                           profile_link(call->version)));
  if (const auto* entry = call->needs_master ? nullptr : page.tiles->index().find(plan)) {
    send_stored(call, *entry, std::move(response));
    return;
  }
  response.body = renders_->find(tag);
  if (response.body) {
    send(call, std::move(response));
    return;
  }

  auto deliver = [this, call, response = std::move(response)](
                     const RenderQueue::Body& body, const std::exception_ptr& failure) mutable {
    response.body = body;
    respond_on_error(*call->exchange, [&] {
      if (body) {
        send(call, std::move(response));
      } else {
        retry_or_rethrow(call, failure);
      }
    });
  };
  call->exchange->allow_longer(image_timeouts);
  renders_->render(image, plan, tag, {call->exchange, std::move(deliver)});
}

void ImageRoutes::send_stored(const CallPointer& call, const imaging::TileFile::Entry& entry,
                              Response response) {
  response.body = call->found.page->tiles->read_if_ready(entry);
  if (response.body) {
    send(call, std::move(response));
    return;
  }
  continue_in(*lookups_, call->exchange, [this, call, entry, response]() mutable {
    try {
      response.body = call->found.page->tiles->read(entry);
      send(call, std::move(response));
    } catch (const Error&) {
      retry_or_rethrow(call, std::current_exception());
    }
  });
}

void ImageRoutes::send(const CallPointer& call, Response response) {
  if (!call->has_credits()) {
    call->exchange->respond(std::move(response));
    return;
  }
  continue_in(*lookups_, call->exchange, [call, response = std::move(response)]() mutable {
    response.spool = std::dynamic_pointer_cast<const Spool>(response.body);
    response.body = imaging::with_credits(response.body, call->plan, call->credits->encoded);
    call->exchange->respond(std::move(response));
  });
}

}  // namespace platen::server
