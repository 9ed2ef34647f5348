find_package(CLI11 REQUIRED)

add_executable(platen
  main.cpp index.cpp ocr.cpp pack.cpp progress.cpp remote.cpp serve.cpp workspace.cpp)
target_link_libraries(platen PRIVATE platen_server CLI11::CLI11 nlohmann_json::nlohmann_json)
add_dependencies(platen platen-jpeg2000 platen-pdf)
