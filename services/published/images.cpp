#include "services/published/images.hpp"

#include "services/background_work.hpp"

namespace platen::services {

iiif::RestrictionPointer restriction_of_image(const Context& context, std::string_view image_id) {
  return context.pages->open(store::Side::named(image_id).page_id, false).page->restriction;
}

void note_reading(const Context& context, const store::FoundPage& page) {
  context.background->note_reader(page.book_id);
}

}  // namespace platen::services
