#pragma once

#include <string>
#include <vector>

namespace platen::imaging {

/// Who made a picture, and on what terms it may be used.
struct Credits {
  std::vector<std::string> creators;
  std::string rights;  ///< A statement in words.
  std::string rights_url;
  std::string attribution;

  bool operator==(const Credits&) const = default;
};

/// Credits as they are written into a file.
struct EncodedCredits {
  std::string xmp;  ///< A packet, short enough for one segment of a JPEG.
  // The values of two Exif tags. Either may be empty.
  std::string artist;
  std::string copyright;
};

/// Credits that are too long for a JPEG are shortened.
EncodedCredits encode_credits(const Credits& credits);

}  // namespace platen::imaging
