find_package(CLI11 REQUIRED)

add_executable(platen)
platen_sources(platen)
target_link_libraries(platen PRIVATE platen_server CLI11::CLI11 nlohmann_json::nlohmann_json)
add_dependencies(platen platen-jpeg2000 platen-pdf)
set_source_files_properties(startup.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_SITE_FROM_PROGRAM="../../share/platen/site")
if(PLATEN_SANITIZE STREQUAL thread)
  target_sources(platen PRIVATE ../tests/glib_locks.cpp)
endif()
