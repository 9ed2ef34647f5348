# Lays out build/site, which the server reads at its start: our files and the pinned viewers'.
set(site ${PROJECT_BINARY_DIR}/site)
set(viewer ${CMAKE_CURRENT_SOURCE_DIR}/node_modules/openseadragon)
set(bundles ${CMAKE_CURRENT_SOURCE_DIR}/viewers)
if(NOT EXISTS ${viewer} OR NOT EXISTS ${bundles}/installed)
  message(FATAL_ERROR "The viewers are missing: build with scripts/build")
endif()

function(add_to_site source name)
  add_custom_command(OUTPUT ${site}/${name} DEPENDS ${source} COMMENT "Copying ${name}"
                     COMMAND ${CMAKE_COMMAND} -E copy ${source} ${site}/${name})
  set(site_files ${site_files} ${site}/${name} PARENT_SCOPE)
endfunction()

file(GLOB own_files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
     *.html auth/* assets/*.* assets/auth/* assets/gallery/* assets/review/* export/* report/*)
foreach(name IN LISTS own_files)
  add_to_site(${CMAKE_CURRENT_SOURCE_DIR}/${name} ${name})
endforeach()
add_to_site(${viewer}/build/openseadragon/openseadragon.min.js assets/openseadragon/openseadragon.min.js)
add_to_site(${viewer}/LICENSE.txt assets/openseadragon/LICENSE.txt)

add_to_site(${bundles}/mirador/dist/mirador.min.js assets/mirador/mirador.min.js)
add_to_site(${bundles}/mirador/LICENSE assets/mirador/LICENSE.txt)
add_to_site(${bundles}/universalviewer/dist/uv.css assets/uv/uv.css)
add_to_site(${bundles}/universalviewer/LICENSE.txt assets/uv/LICENSE.txt)
add_custom_command(OUTPUT ${site}/assets/uv/umd/UV.js DEPENDS ${bundles}/installed
  COMMENT "Copying Universal Viewer"
  COMMAND ${CMAKE_COMMAND} -E copy_directory ${bundles}/universalviewer/dist/umd ${site}/assets/uv/umd)
list(APPEND site_files ${site}/assets/uv/umd/UV.js)

add_custom_target(platen_site ALL DEPENDS ${site_files})
add_dependencies(platen platen_site)
