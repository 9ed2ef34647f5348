# shellcheck shell=bash
# For the scripts that need a build with sanitizers. It follows setup.sh.

# build_sanitized FOLDER SANITIZERS TARGET...
build_sanitized() {
  install_packages build test sanitizers
  install_npm "${root:?}/web"
  install_viewers
  [ -e "$1/build.ninja" ] ||
    cmake -S "$root" -B "$1" -G Ninja --log-level=WARNING -DCMAKE_BUILD_TYPE=None \
      -DCMAKE_CXX_COMPILER=clang++-19 -DPLATEN_SANITIZE="$2" >&2
  cmake --build "$1" --parallel "$(nproc)" --target "${@:3}" >&2
}

export ASAN_SYMBOLIZER_PATH=/usr/bin/llvm-symbolizer-19
