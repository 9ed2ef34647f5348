# shellcheck shell=bash
# The program knows its commands and flags. Anything else is completed as a file.
_platen() {
  local words
  words=$("$1" complete -- "${COMP_WORDS[@]:1:COMP_CWORD-1}" 2>/dev/null)
  [[ $2 == -* ]] || words=$(grep -v '^-' <<<"$words")
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$2")
}
complete -o default -F _platen platen
