find_package(CLI11 REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_executable(platen ${sources})
target_link_libraries(platen PRIVATE platen_server CLI11::CLI11 nlohmann_json::nlohmann_json)
add_dependencies(platen platen-jpeg2000 platen-pdf)
set_source_files_properties(workspace.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_SITE_FROM_PROGRAM="../../share/platen/site")
if(PLATEN_SANITIZE STREQUAL thread)
  target_sources(platen PRIVATE ../tests/glib_locks.cpp)
endif()
