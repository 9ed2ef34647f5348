# platen_sources(TARGET [PATTERN glob] [EXCEPT regex] [ALONE file...]) gives a target the .cpp files
# in and below the current folder.
#
# The files of each folder are compiled as one unit, which takes a third of the time, because the
# templates that they share are instantiated once. So a name that is local to a file must differ
# from those of the files beside it. Files that are ALONE, or that have definitions of their own,
# are compiled singly.
function(platen_sources target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "PATTERN;EXCEPT" "ALONE")
  if(NOT arg_PATTERN)
    set(arg_PATTERN *.cpp)
  endif()
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} ${arg_PATTERN})
  if(arg_EXCEPT)
    list(FILTER sources EXCLUDE REGEX ${arg_EXCEPT})
  endif()
  target_sources(${target} PRIVATE ${sources})
  list(REMOVE_ITEM sources ${arg_ALONE} "")
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    string(REPLACE / _ folder "in/${folder}")
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${PLATEN_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# platen_optimise(LEVEL TARGET...) replaces the -O3 of a release build.
function(platen_optimise level)
  foreach(target IN LISTS ARGN)
    target_compile_options(${target} PRIVATE $<$<CONFIG:Release>:${level}>)
  endforeach()
endfunction()
