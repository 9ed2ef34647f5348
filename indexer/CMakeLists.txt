find_package(LibXml2 REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(tomlplusplus REQUIRED)
pkg_check_modules(Tesseract REQUIRED IMPORTED_TARGET tesseract>=5 lept)

add_library(platen_indexer STATIC
  indexer.cpp
  articles/advertisements.cpp
  articles/extract.cpp
  articles/furniture.cpp
  articles/headlines/features.cpp
  articles/headlines/headlines.cpp
  articles/headlines/model.cpp
  articles/headlines/settings.cpp
  articles/layout.cpp
  articles/masthead.cpp
  articles/numerals.cpp
  articles/page_facts.cpp
  articles/page_numbers.cpp
  articles/reading_order.cpp
  articles/segment.cpp
  articles/segment_json.cpp
  articles/step.cpp
  articles/tasks.cpp
  books/describe_book.cpp
  books/read_ahead.cpp
  books/read_book.cpp
  books/reconcile.cpp
  books/scanner.cpp
  books/successors.cpp
  books/survey.cpp
  books/text_sources.cpp
  books/volume.cpp
  cluster/crew.cpp
  cluster/dispatcher.cpp
  cluster/leadership.cpp
  corpus/corpus_csv.cpp
  corpus/corpus_run.cpp
  corpus/page_log.cpp
  description/access_files.cpp
  description/archive_meta.cpp
  description/book_toml.cpp
  description/live_access.cpp
  description/scandata.cpp
  description/xml.cpp
  illustrations/builtin/appraisal.cpp
  illustrations/builtin/ink.cpp
  illustrations/builtin/network.cpp
  illustrations/builtin/regions.cpp
  illustrations/builtin/weights.cpp
  illustrations/captions.cpp
  illustrations/describe.cpp
  illustrations/detection_task.cpp
  illustrations/vision/answers.cpp
  illustrations/vision/endpoint.cpp
  illustrations/vision/exchange.cpp
  illustrations/vision/models.cpp
  images/image_task.cpp
  images/pix.cpp
  queue/assignment.cpp
  queue/task_runner.cpp
  queue/upkeep.cpp
  remote/fetcher.cpp
  remote/import.cpp
  remote/import_description.cpp
  text/engines/kraken.cpp
  text/engines/kraken_setup.cpp
  text/engines/ocr_image.cpp
  text/engines/stray_numbers.cpp
  text/engines/tesseract.cpp
  text/formats/alto.cpp
  text/formats/djvu.cpp
  text/formats/formats.cpp
  text/formats/hocr.cpp
  text/formats/markup.cpp
  text/formats/page_builder.cpp
  text/formats/page_xml.cpp
  text/formats/picture_tags.cpp
  text/formats/poppler_layout.cpp
  text/recipe.cpp
  text/text_task.cpp
  text/whole_book.cpp
  versions/candidate.cpp
  versions/comparison.cpp
  versions/transcriptions.cpp
  worker/encoding.cpp
  worker/sources.cpp
  worker/tiles_task.cpp
  worker/worker.cpp
  worker/worker_main.cpp
)
target_link_libraries(platen_indexer
  PUBLIC platen_store
  PRIVATE ${CMAKE_DL_LIBS} PkgConfig::Tesseract
          ICU::uc LibXml2::LibXml2 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus)

# For PLATEN_EMBED in `source`.
function(platen_embed source name)
  set(path ${CMAKE_CURRENT_SOURCE_DIR}/${name})
  file(SHA256 ${path} hash)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${path})
  set_source_files_properties(${source} PROPERTIES COMPILE_DEFINITIONS
    "PLATEN_FILE=\"${path}\";PLATEN_FILE_HASH=\"${hash}\"")
endfunction()
platen_embed(articles/headlines/model.cpp articles/headlines/weights.bin)
platen_embed(illustrations/builtin/weights.cpp illustrations/builtin/weights.bin)
