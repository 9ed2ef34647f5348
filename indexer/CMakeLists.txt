find_package(LibXml2 REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(tomlplusplus REQUIRED)

add_library(platen_indexer STATIC
  indexer.cpp
  books/read_book.cpp
  books/reconcile.cpp
  books/scanner.cpp
  books/successors.cpp
  books/survey.cpp
  books/volume.cpp
  description/archive_meta.cpp
  description/book_toml.cpp
  description/scandata.cpp
  description/xml.cpp
  queue/task_runner.cpp
  queue/upkeep.cpp
  worker/encoding.cpp
  worker/tiles_task.cpp
  worker/worker.cpp
  worker/worker_main.cpp
)
target_link_libraries(platen_indexer
  PUBLIC platen_store
  PRIVATE ICU::uc LibXml2::LibXml2 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)
set_source_files_properties(worker/encoding.cpp PROPERTIES COMPILE_OPTIONS -O1)
