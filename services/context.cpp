#include "services/context.hpp"

#include "services/access/book_restrictions.hpp"
#include "services/background_work.hpp"
#include "store/cluster/replica.hpp"
#include "support/error.hpp"
#include "support/log.hpp"

namespace platen::services {

Context::Context(const indexer::Context& opened, Mode mode)
    : indexer::Context(opened),
      restrictions(std::make_unique<BookRestrictions>(
          opened, mode != Mode::server_without_indexer || replica != nullptr)),
      background(mode == Mode::command
                     ? std::make_unique<BackgroundWork>(*catalogue)
                     : std::make_unique<BackgroundWork>(opened, mode == Mode::server)) {
  if (library != nullptr) open_pages();
}

void Context::add_library(const store::Library& added) {
  library = &added;
  restrictions = std::make_unique<BookRestrictions>(*this, true);
  open_pages();
}

void Context::open_pages() {
  pages = std::make_unique<store::PageFinder>(
      settings, *library, *catalogue, state, background->notices(),
      std::bind_front(&BookRestrictions::of_source, restrictions.get()));
}

Context::~Context() = default;

iiif::Policy Context::image_policy() const {
  const Settings::Image& image = settings.image;
  // Either side's limit stands for the other's, as clients assume.
  const iiif::Policy policy{
      image.tile_size, image.max_area, image.max_width > 0 ? image.max_width : image.max_height,
      image.max_height > 0 ? image.max_height : image.max_width, image.oversize_box == "fit"};
  if (!policy.allows({image.tile_size, image.tile_size})) {
    fail(Fault::bad_setting,
         "image.max_area, image.max_width and image.max_height must allow a tile of "
         "image.tile_size, which is {} pixels",
         image.tile_size);
  }
  return policy;
}

std::uint64_t apply_as(const Context& context, const Principal& principal, store::Change change) {
  change.author = principal.name;
  return context.catalogue->apply(change);
}

void catch_up_with_cluster(const Context& context) {
  try {
    if (context.replica != nullptr) context.replica->catch_up();
  } catch (const Error& error) {
    log::debug(error.what());  // A change that follows fails with the same cause.
  }
}

}  // namespace platen::services
