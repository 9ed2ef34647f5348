# The programs lie together under libexec, since platen looks for its helpers beside itself.
install(TARGETS platen platen-jpeg2000 platen-pdf DESTINATION libexec/platen)
file(CREATE_LINK ../libexec/platen/platen ${CMAKE_CURRENT_BINARY_DIR}/platen SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/platen DESTINATION bin)
install(DIRECTORY ${PROJECT_BINARY_DIR}/site DESTINATION share/platen)
install(FILES ../conf/platen.toml ../conf/nginx.conf DESTINATION share/platen)
install(FILES ../conf/platen.service DESTINATION lib/systemd/system)
install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME platen)
install(FILES completion.zsh DESTINATION share/zsh/vendor-completions RENAME _platen)
install(FILES ../LICENSE DESTINATION share/doc/platen RENAME copyright)
install(DIRECTORY ../docs/ DESTINATION share/doc/platen)

# The commands' part of the man page comes from the program, so it cannot fall behind.
install(CODE "
  execute_process(COMMAND \"$<TARGET_FILE:platen>\" manual OUTPUT_VARIABLE COMMANDS
                  OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(VERSION ${PROJECT_VERSION})
  configure_file(\"${CMAKE_CURRENT_SOURCE_DIR}/platen.1.in\" \"${CMAKE_CURRENT_BINARY_DIR}/platen.1\" @ONLY)")
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/platen.1 DESTINATION share/man/man1)

set(CPACK_GENERATOR DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Platen project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "IIIF image and presentation server")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Serves a folder of scans as IIIF images and books, with OCR, search,\nillustrations and two viewers.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION web)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "ca-certificates, fonts-dejavu-core, passwd, poppler-utils, tesseract-ocr-eng")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "apache2-utils, tesseract-ocr-all")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA postinst prerm postrm)
list(TRANSFORM CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/debian/)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
include(CPack)
