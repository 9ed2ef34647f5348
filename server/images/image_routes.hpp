#pragma once

#include <string_view>

#include "iiif/image/policy.hpp"
#include "iiif/image/request.hpp"
#include "server/http/message.hpp"
#include "server/images/render_queue.hpp"
#include "store/library/open_masters.hpp"

namespace platen::server {

/// The Image API. A request for a master that is open and a reply that is cached is answered on the
/// calling thread; all else goes on in a lane.
class ImageRoutes {
 public:
  /// Throws Fault::bad_setting if the limits would refuse a tile.
  ImageRoutes(const Settings& settings, store::OpenMasters& masters, RenderQueue& renders,
              Lane& lookups);

  /// `path` is what follows "/iiif/{version}/", and `base` the server's public address.
  void handle(const ExchangePointer& exchange, iiif::Version version, std::string_view path,
              std::string_view base);

 private:
  struct Call;
  using CallPointer = std::shared_ptr<Call>;

  void look_up(const CallPointer& call);
  void answer(const CallPointer& call, const store::OpenMasters::Pointer& image);
  void answer_info(const Call& call, const store::OpenMaster& image) const;
  void answer_image(const CallPointer& call, const store::OpenMasters::Pointer& image);
  void retry_or_rethrow(const CallPointer& call, const std::exception_ptr& failure);

  iiif::Policy policy_;
  std::string cache_control_;
  store::OpenMasters* masters_;
  RenderQueue* renders_;
  Lane* lookups_;
};

}  // namespace platen::server
