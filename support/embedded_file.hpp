#pragma once

/// Declares NAME_start and NAME_end around the file that CMake's platen_embed has given this
/// source. The hash is here so that a compiler cache sees the file change.
#define PLATEN_EMBED(name)                                                                \
  asm(".section .rodata\n# " PLATEN_FILE_HASH "\n" #name "_start: .incbin \"" PLATEN_FILE \
      "\"\n" #name "_end:\n.previous");                                                   \
  extern "C" const char name##_start[];                                                   \
  extern "C" const char name##_end[]
