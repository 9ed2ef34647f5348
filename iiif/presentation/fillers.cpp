#include "iiif/presentation/fillers.hpp"

namespace platen::iiif {
namespace {

std::string_view ending_of(Filler filler) {
  return filler == Filler::spacer ? "~spacer" : "~blank";
}

}  // namespace

std::optional<FillerId> FillerId::in(std::string_view id) {
  for (const Filler filler : {Filler::missing_page, Filler::spacer}) {
    if (const std::string_view ending = ending_of(filler); id.ends_with(ending))
      return FillerId{std::string(id.substr(0, id.size() - ending.size())), filler};
  }
  return std::nullopt;
}

std::string FillerId::text() const {
  return canvas_id + std::string(ending_of(filler));
}

}  // namespace platen::iiif
