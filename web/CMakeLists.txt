# Lays out build/site, which the server reads at its start: our files and the pinned viewer's.
set(site ${PROJECT_BINARY_DIR}/site)
set(viewer ${CMAKE_CURRENT_SOURCE_DIR}/node_modules/openseadragon)
if(NOT EXISTS ${viewer})
  message(FATAL_ERROR "OpenSeadragon is missing: run `npm ci` in web/, or build with scripts/build")
endif()

function(add_to_site source name)
  add_custom_command(OUTPUT ${site}/${name} DEPENDS ${source} COMMENT "Copying ${name}"
                     COMMAND ${CMAKE_COMMAND} -E copy ${source} ${site}/${name})
  set(site_files ${site_files} ${site}/${name} PARENT_SCOPE)
endfunction()

file(GLOB own_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *.html assets/* export/*)
foreach(name IN LISTS own_files)
  add_to_site(${CMAKE_CURRENT_SOURCE_DIR}/${name} ${name})
endforeach()
add_to_site(${viewer}/build/openseadragon/openseadragon.min.js assets/openseadragon/openseadragon.min.js)
add_to_site(${viewer}/LICENSE.txt assets/openseadragon/LICENSE.txt)

add_custom_target(platen_site ALL DEPENDS ${site_files})
add_dependencies(platen platen_site)
