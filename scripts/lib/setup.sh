# shellcheck shell=bash
# Installs what a script needs, and only what is missing. Messages go to standard error.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
tool_cache=${XDG_CACHE_HOME:-$HOME/.cache}/platen

say() { printf '%s\n' "$*" >&2; }

# install_packages GROUP...: the Debian packages of these groups in scripts/packages.txt.
install_packages() {
  local group package wanted=() missing=() as_root=()
  for group in "$@"; do
    mapfile -t -O "${#wanted[@]}" wanted < <(
      awk -v group="$group" '$1 == group { for (i = 2; i <= NF; i++) print $i }' \
        "$root/scripts/packages.txt"
    )
  done
  if ! command -v apt-get >/dev/null; then
    say "This is not Debian. Going on as if these were installed: ${wanted[*]}"
    return
  fi
  # Node.js from elsewhere brings its own npm, and conflicts with Debian's.
  command -v npm >/dev/null || wanted+=(npm)
  for package in "${wanted[@]}"; do
    [ "$(dpkg-query -W -f='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
      missing+=("$package")
  done
  [ "${#missing[@]}" -gt 0 ] || return 0

  if [ "$(id -u)" != 0 ]; then
    if ! command -v sudo >/dev/null; then
      say "There is no sudo. As root, run: apt-get install --no-install-recommends ${missing[*]}"
      exit 1
    fi
    as_root=(sudo)
  fi
  say "Installing Debian packages: ${missing[*]}"
  "${as_root[@]}" apt-get update -qq >&2 || say "Some package lists could not be updated."
  if ! "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends --no-remove "${missing[@]}" >&2; then
    say "This script removes no package, and Boost 1.81's headers replace those of Boost 1.74."
    say "To decide yourself, run: sudo apt-get install --no-install-recommends ${missing[*]}"
    exit 1
  fi
}

# install_npm FOLDER: the packages in its lock file.
install_npm() {
  local stamp=$1/node_modules/.installed-lock
  cmp -s "$1/package-lock.json" "$stamp" && return
  say "Installing npm packages in $1"
  (cd "$1" && npm ci --ignore-scripts --loglevel=error >&2)
  cp "$1/package-lock.json" "$stamp"
}

# The packages in web/viewers.txt. They hold finished bundles, so their dependencies are left out.
install_viewers() {
  local folder=$root/web/viewers pins=$root/web/viewers.txt sum package archive
  cmp -s "$pins" "$folder/installed" && return
  say "Installing Mirador and Universal Viewer"
  rm -rf "$folder"
  while read -r sum package; do
    mkdir -p "$folder/${package%@*}"
    archive=$folder/$(cd "$folder" && npm pack --silent --prefer-offline "$package")
    sha256sum --check --quiet <<<"$sum  $archive" >&2
    tar -xf "$archive" -C "$folder/${package%@*}" --strip-components=1 --no-same-owner
    rm "$archive"
  done <"$pins"
  # Universal Viewer would put this before the data: URL of a blank icon, and request that.
  sed -i 's|prefixUrl:"/images/"|prefixUrl:""|' "$folder"/universalviewer/dist/umd/*.js
  cp "$pins" "$folder/installed"
}

# Puts pinned Python tools first on PATH. Checkouts with the same pins share them.
use_python_tools() {
  local pins=${python_pins:-$root/scripts/requirements.txt} venv
  venv=$tool_cache/python-$(sha256sum <"$pins" | cut -c1-12)
  if [ ! -e "$venv/complete" ]; then
    say "Installing Python tools in $venv"
    /usr/bin/python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$pins" >&2
    touch "$venv/complete"
  fi
  PATH=$venv/bin:$PATH
}
