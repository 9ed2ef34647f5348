find_package(CLI11 REQUIRED)

add_executable(platen main.cpp folders.cpp serve.cpp)
target_link_libraries(platen PRIVATE platen_server CLI11::CLI11)
set_source_files_properties(main.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_VERSION="${PROJECT_VERSION}")

if(PLATEN_JEMALLOC)
  pkg_check_modules(Jemalloc REQUIRED IMPORTED_TARGET jemalloc)
  target_sources(platen PRIVATE allocator.cpp)
  target_link_libraries(platen PRIVATE PkgConfig::Jemalloc)
endif()
