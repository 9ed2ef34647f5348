find_package(CLI11 REQUIRED)

add_executable(platen main.cpp folders.cpp serve.cpp)
target_link_libraries(platen PRIVATE platen_server CLI11::CLI11)
add_dependencies(platen platen-jpeg2000)
set_source_files_properties(main.cpp
  PROPERTIES COMPILE_DEFINITIONS PLATEN_VERSION="${PROJECT_VERSION}")
