find_package(JPEG REQUIRED)
pkg_check_modules(Codecs REQUIRED IMPORTED_TARGET vips>=8.14 libtiff-4>=4.5 lcms2 libexif)
pkg_check_modules(OpenJPEG REQUIRED IMPORTED_TARGET libopenjp2>=2.5)
pkg_check_modules(QPDF REQUIRED IMPORTED_TARGET libqpdf>=11.3)

add_library(platen_imaging STATIC
  render.cpp
  colour/channel_mapper.cpp
  colour/converter.cpp
  encode/book_pdf.cpp
  encode/encoder_memory.cpp
  encode/jpeg.cpp
  encode/pdf.cpp
  encode/vips_formats.cpp
  jpeg/errors.cpp
  jpeg/reader.cpp
  jpeg2000/boxes.cpp
  jpeg2000/codestream.cpp
  jpeg2000/coding_style.cpp
  jpeg2000/reader.cpp
  jpeg2000/tile_slice.cpp
  jpeg2000/worker_pool.cpp
  masters/block_grid.cpp
  masters/fingerprint.cpp
  masters/formats.cpp
  masters/master.cpp
  masters/unpacked_levels.cpp
  pdf/document.cpp
  pdf/reader.cpp
  pictures/card.cpp
  pictures/grey_image.cpp
  pictures/look.cpp
  pixels/orientation.cpp
  pixels/raster.cpp
  tiff/directory.cpp
  tiff/handle.cpp
  tiff/jpeg_tile.cpp
  tiff/pages.cpp
  tiff/reader.cpp
  tiff/samples.cpp
  tiff/strip_decoder.cpp
  tiff/tile_decoder.cpp
  tiles/make_tiles.cpp
  tiles/tile_file.cpp
  tiles/tile_index.cpp
  tiles/tile_reader.cpp
  tiles/wavelet_halver.cpp
  transform/resample.cpp
  transform/rotate.cpp
  transform/tone.cpp
  transform/window_rows.cpp
  vips/environment.cpp
  vips/glue.cpp
  vips/reader.cpp
)
target_link_libraries(platen_imaging PUBLIC platen_iiif PRIVATE PkgConfig::Codecs JPEG::JPEG)
pkg_get_variable(vips_prefix vips prefix)
set_source_files_properties(vips/environment.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_VIPS_PREFIX="${vips_prefix}")

# The only target that links a JPEG 2000 decoder. The server starts it from its own folder.
add_executable(platen-jpeg2000
  jpeg2000/worker/interleave.cpp
  jpeg2000/worker/main.cpp
  jpeg2000/worker/openjpeg_decoder.cpp
)
target_link_libraries(platen-jpeg2000 PRIVATE platen_support PkgConfig::OpenJPEG)

# Likewise the only one that parses PDF.
add_executable(platen-pdf 
  masters/fingerprint.cpp
  pdf/inspector/main.cpp
  pdf/inspector/page_content.cpp
  pdf/inspector/page_facts.cpp
)
target_link_libraries(platen-pdf PRIVATE platen_support PkgConfig::QPDF)
target_compile_definitions(platen-pdf PRIVATE POINTERHOLDER_TRANSITION=4)  # No legacy qpdf API.
if(PLATEN_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  # Clang 19 cannot compile qpdf 11's headers as C++20. GCC's code works with its sanitizers.
  set_target_properties(platen-pdf PROPERTIES
    CXX_COMPILER_LAUNCHER "sh;-c;exec g++ -Wno-restrict \"$@\"")
endif()
