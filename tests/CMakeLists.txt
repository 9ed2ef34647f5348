find_package(Catch2 2.13 REQUIRED)

# The unit tests. Those that run the real program are the Python and JavaScript files beside them.
add_executable(platen_tests EXCLUDE_FROM_ALL main.cpp)
platen_sources(platen_tests PATTERN *_test.cpp)
target_link_libraries(platen_tests PRIVATE platen_server Catch2::Catch2)
target_compile_options(platen_tests PRIVATE -O0)  # Catch2 is slow to optimise.
target_compile_definitions(platen_tests PRIVATE PLATEN_TESTS_FOLDER="${CMAKE_CURRENT_SOURCE_DIR}")

add_subdirectory(fuzz)
add_subdirectory(indexer/extra_steps)
