# shellcheck shell=bash
# Bash completion for gimp-anneal.  It asks the command for its options and filters.
_gimp_anneal() {
  local command=$1 word=$2 previous=$3 choices
  case $previous in
  -r | --recipe | -h | --help) choices=$("$command" --list | cut -d ' ' -f 1) ;;
  --format) choices='jpg png tif webp bmp xcf' ;;
  *) [[ $word != -* ]] || choices=$("$command" --help | grep -oE -- '--[a-z-]+' | sort -u) ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "${choices-}" -- "$word")
}
complete -o default -F _gimp_anneal gimp-anneal
