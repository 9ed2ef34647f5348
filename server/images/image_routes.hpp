#pragma once

#include <string_view>

#include "iiif/image/policy.hpp"
#include "iiif/image/request.hpp"
#include "server/access/authenticator.hpp"
#include "server/http/message.hpp"
#include "server/images/render_queue.hpp"
#include "server/urls/old_urls.hpp"
#include "services/context.hpp"
#include "services/published/credits.hpp"
#include "store/published/page_finder.hpp"

namespace platen::server {

/// What the metrics call a request for anything of an image but its pixels.
constexpr std::string_view info_kind = "info";

/// The Image API. For a page that was just looked up, a stored tile or a cached reply is sent from
/// the calling thread; all else goes on in a lane.
class ImageRoutes {
 public:
  /// Throws Fault::bad_setting.
  ImageRoutes(const services::Context& context, const Authenticator& authenticator,
              RenderQueue& renders, Lane& lookups);

  /// `base` is the server's public address.
  void handle(const ExchangePointer& exchange, ImageAddress address, std::string base);

 private:
  struct Call;
  using CallPointer = std::shared_ptr<Call>;

  void look_up(const CallPointer& call);
  void open(Call& call);
  void look_up_credits(const CallPointer& call);
  /// Throws Fault::unauthorised unless the caller may have these pixels.
  void require_access(const Call& call, const iiif::Plan& plan) const;
  void answer(const CallPointer& call);
  void answer_info(const Call& call) const;
  void answer_image(const CallPointer& call);
  void send_stored(const CallPointer& call, const imaging::TileFile::Entry& entry,
                   Response response);
  /// Responds with an image, into which a download's credits are put.
  void send(const CallPointer& call, Response response);
  /// Looks the page up again if that may help, and otherwise rethrows the failure.
  void retry_or_rethrow(const CallPointer& call, const std::exception_ptr& failure);

  iiif::Policy policy_;
  std::string cache_control_;
  const services::Context* context_;
  const Authenticator* authenticator_;
  RenderQueue* renders_;
  Lane* lookups_;
  services::CreditFinder credits_;
};

}  // namespace platen::server
