# platen-extra-steps is the real program with two more steps, each of which has its folder here and
# one entry in a copy of the real list. That copy is linked in the place of the indexer's.
set(real_list ${PROJECT_SOURCE_DIR}/indexer/steps/list.cpp)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${real_list})
file(READ ${real_list} list)
foreach(step known_words vocabulary)
  string(PREPEND list "#include \"tests/indexer/extra_steps/${step}/step.hpp\"\n")
  string(REPLACE "  });" "      ${step}_step(),\n  });" list "${list}")
endforeach()
file(CONFIGURE OUTPUT list.cpp CONTENT "${list}" @ONLY)

add_executable(platen-extra-steps EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/list.cpp
               known_words/step.cpp vocabulary/step.cpp $<TARGET_OBJECTS:platen>)
target_link_libraries(platen-extra-steps PRIVATE platen_server)
add_dependencies(platen-extra-steps platen)

add_executable(platen-step-results EXCLUDE_FROM_ALL print_results.cpp)
target_link_libraries(platen-step-results PRIVATE platen_store)

add_dependencies(platen_tests platen-extra-steps platen-step-results)
