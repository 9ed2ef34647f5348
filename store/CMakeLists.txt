find_package(ICU REQUIRED COMPONENTS uc)

add_library(platen_store STATIC
  library/library_folder.cpp
  library/listing.cpp
  library/names.cpp
  library/open_masters.cpp
)
target_link_libraries(platen_store PUBLIC platen_imaging PRIVATE ICU::uc)
