cmake_minimum_required(VERSION 3.25)
project(platen VERSION 0.1.0 LANGUAGES CXX)

option(PLATEN_TESTS "Build the unit tests" ON)
option(PLATEN_UNITY "Compile the files of each folder as one unit" ON)
set(PLATEN_SANITIZE "" CACHE STRING "Sanitizers, such as address,undefined or thread")

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # Relative paths let every checkout share one cache.
  set(CMAKE_CXX_COMPILER_LAUNCHER
      ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers -fstack-protector-strong)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  # GCC 12 reports these falsely inside std::string.
  add_compile_options(-Wno-restrict -Wno-maybe-uninitialized)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND PLATEN_UNITY)
  add_compile_options(-Wno-subobject-linkage)  # It takes an included .cpp file for a header.
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC then collects its garbage only above 1 GB, which saves about a tenth of its time.
  add_compile_options(--param=ggc-min-heapsize=1048576)
endif()
if(PLATEN_SANITIZE)
  add_compile_options(-O1 -g1 -fno-omit-frame-pointer -fsanitize=${PLATEN_SANITIZE}
                      -fno-sanitize-recover=undefined)
  add_compile_definitions(PLATEN_SANITIZED _GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${PLATEN_SANITIZE})
endif()
include_directories(${PROJECT_SOURCE_DIR})
include(cmake/sources.cmake)

find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(nlohmann_json 3.11 REQUIRED)

# Each folder is one target, and links only those listed before it.
add_subdirectory(support)
add_subdirectory(iiif)
add_subdirectory(imaging)
add_subdirectory(store)
add_subdirectory(indexer)
add_subdirectory(services)
add_subdirectory(server)
add_subdirectory(cli)
# These loop over no pixels, and the last three mostly wait for libraries and the disk. More
# optimisation would only make the build longer.
platen_optimise(-O2 platen_store platen_server)
platen_optimise(-O1 platen_indexer platen_services platen)
add_subdirectory(web)
add_subdirectory(packaging)
if(PLATEN_TESTS)
  add_subdirectory(tests)
endif()
