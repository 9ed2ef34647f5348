find_package(JPEG REQUIRED)
pkg_check_modules(Codecs REQUIRED IMPORTED_TARGET vips>=8.14 libopenjp2>=2.5 libtiff-4>=4.5 lcms2)

add_library(platen_imaging STATIC
  render.cpp
  colour/channel_mapper.cpp
  colour/converter.cpp
  encode/jpeg.cpp
  encode/pdf.cpp
  encode/vips_formats.cpp
  jpeg2000/boxes.cpp
  jpeg2000/codestream.cpp
  jpeg2000/coding_style.cpp
  jpeg2000/openjpeg_decoder.cpp
  jpeg2000/reader.cpp
  jpeg2000/tile_slice.cpp
  masters/block_grid.cpp
  masters/formats.cpp
  masters/jpeg_damage.cpp
  masters/master.cpp
  masters/unpacked_levels.cpp
  pixels/orientation.cpp
  pixels/raster.cpp
  tiff/chunk_decoder.cpp
  tiff/directory.cpp
  tiff/handle.cpp
  tiff/jpeg_tile.cpp
  tiff/reader.cpp
  transform/resample.cpp
  transform/rotate.cpp
  transform/tone.cpp
  transform/window_rows.cpp
  vips/glue.cpp
  vips/reader.cpp
)
target_link_libraries(platen_imaging PUBLIC platen_iiif PRIVATE PkgConfig::Codecs JPEG::JPEG)
