find_package(JPEG REQUIRED)
pkg_check_modules(Codecs REQUIRED IMPORTED_TARGET vips>=8.14 libtiff-4>=4.5 lcms2 libexif
                  exempi-2.0 zlib)
pkg_check_modules(OpenJPEG REQUIRED IMPORTED_TARGET libopenjp2>=2.5)
pkg_check_modules(QPDF REQUIRED IMPORTED_TARGET libqpdf>=11.3)

add_library(platen_imaging STATIC)
platen_sources(platen_imaging EXCEPT "^(jpeg2000/worker|pdf/inspector)/")
target_link_libraries(platen_imaging PUBLIC platen_iiif PRIVATE PkgConfig::Codecs JPEG::JPEG)
pkg_get_variable(vips_prefix vips prefix)
set_source_files_properties(vips/environment.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_VIPS_PREFIX="${vips_prefix}")

# The only target that links a JPEG 2000 decoder. The server starts it from its own folder.
add_executable(platen-jpeg2000)
platen_sources(platen-jpeg2000 PATTERN jpeg2000/worker/*.cpp)
target_link_libraries(platen-jpeg2000 PRIVATE platen_support PkgConfig::OpenJPEG)

# Likewise the only one that parses PDF.
add_executable(platen-pdf readers/fingerprint.cpp)
platen_sources(platen-pdf PATTERN pdf/inspector/*.cpp)
target_link_libraries(platen-pdf PRIVATE platen_support PkgConfig::QPDF)
target_compile_definitions(platen-pdf PRIVATE POINTERHOLDER_TRANSITION=4)  # No legacy qpdf API.
if(CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  # Clang 19 cannot compile qpdf 11's headers as C++20. GCC's code links with Clang's.
  set_target_properties(platen-pdf PROPERTIES
    CXX_COMPILER_LAUNCHER "sh;-c;exec g++ -Wno-restrict \"$@\"")
endif()
