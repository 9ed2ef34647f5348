#include "imaging/metadata/credits.hpp"

#include <exempi/xmpconsts.h>

#include "imaging/metadata/values.hpp"
#include "imaging/metadata/xmp_document.hpp"
#include "support/text/unicode.hpp"

namespace platen::imaging {
namespace {

constexpr std::size_t largest_credits = 60'000;

EncodedCredits encode_up_to(const Credits& credits, std::size_t letters) {
  const auto cut = [&](const std::string& text) {
    return text_of(letters_of(metadata::without_controls(text)).substr(0, letters));
  };
  EncodedCredits encoded{.copyright =
                             cut(credits.rights.empty() ? credits.rights_url : credits.rights)};
  metadata::XmpDocument xmp;
  for (const std::string& creator : credits.creators) {
    if (encoded.artist.size() > letters) break;
    xmp.append(NS_DC, "creator", cut(creator));
    encoded.artist += (encoded.artist.empty() ? "" : "; ") + cut(creator);
  }
  xmp.set_in_default_language(NS_DC, "rights", encoded.copyright);
  xmp.set(NS_XAP_RIGHTS, "WebStatement", cut(credits.rights_url));
  xmp.set(NS_PHOTOSHOP, "Credit", cut(credits.attribution));
  encoded.xmp = xmp.packet();
  return encoded;
}

}  // namespace

EncodedCredits encode_credits(const Credits& credits) {
  for (std::size_t letters = 8192;; letters /= 2) {
    EncodedCredits encoded = encode_up_to(credits, letters);
    if (encoded.xmp.size() <= largest_credits) return encoded;
  }
}

}  // namespace platen::imaging
