#pragma once

#include <filesystem>

#include "iiif/image/request.hpp"
#include "imaging/pixels/rows.hpp"
#include "support/io/spool.hpp"

namespace platen::imaging {

struct Encoding {
  iiif::Format format = iiif::Format::jpg;
  int quality = 85;  ///< Of the lossy formats: JPEG, PDF and WebP.
  bool bitonal = false;
  std::filesystem::path scratch_folder;
};

/// Appends a JPEG to `out` as its rows come. The rows must have no alpha.
class JpegWriter {
 public:
  JpegWriter(Size size, Layout layout, int quality, Spool& out, int dpi = 0);
  ~JpegWriter();
  JpegWriter(const JpegWriter&) = delete;
  JpegWriter& operator=(const JpegWriter&) = delete;

  /// The last row ends the file.
  void add_row(const std::uint8_t* pixels);

 private:
  class Compressor;
  std::unique_ptr<Compressor> compressor_;
};

// Each function below reads all the rows and appends a file to `out`.

/// The rows must have no alpha.
void write_jpeg(Rows& rows, int quality, Spool& out, int dpi = 0);
/// One page that holds a JPEG. The rows must have no alpha.
void write_pdf(Rows& rows, int quality, Spool& out);
/// PNG, WebP, TIFF, GIF or JP2.
void write_with_vips(Rows& rows, const Encoding& encoding, Spool& out);

}  // namespace platen::imaging
