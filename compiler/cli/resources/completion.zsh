#compdef panelc
# Completion of panelc for zsh, printed by `panelc completion zsh`.

_panelc() {
  local -a displays=(@DISPLAYS@)
  local -a subcommands=(
    @COMMANDS@
  )
  if (( CURRENT == 2 )); then
    if [[ $PREFIX == -* ]]; then compadd -- --help --version; else _describe command subcommands; fi
    return
  fi

  shift words
  (( CURRENT-- ))
  case $words[1] in
@CASES@  esac
}

if [[ $funcstack[1] == _panelc ]]; then _panelc "$@"; else compdef _panelc panelc; fi
