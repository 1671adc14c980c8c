# Completion of panelc for bash, printed by `panelc completion bash`.
_panelc() {
  local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD - 1]} command=${COMP_WORDS[1]}
  local displays='@DISPLAYS@'
  local words='' paths=''
  # Bash splits --option=value into three words.
  if [[ $current == = ]]; then
    current=''
  elif [[ $previous == = ]]; then
    previous=${COMP_WORDS[COMP_CWORD - 2]}
  fi
  ((COMP_CWORD == 1)) && command=''

  case $command in
    '') if [[ $current == -* ]]; then words='--help --version'; else words='@COMMANDS@'; fi ;;
@CASES@  esac

  COMPREPLY=()
  # Paths are left to readline, which knows how to quote them.
  case $paths in
    -d) compopt -o dirnames ;;
    -f) compopt -o default ;;
    *) mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current") ;;
  esac
}
complete -F _panelc panelc
