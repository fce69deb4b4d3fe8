# shellcheck shell=bash
# Completion of bloat and bloatd for bash. Commands and flags are read from --help.

# _bloat_values 'COMMAND --FLAG PLACEHOLDER': prints the flag's values, or fails if it takes a file.
_bloat_values() {
  case $1 in
    *--carrier*) echo ethernet snap ipip udp ;;
    *--mode*) echo tun tap ;;
    'encode --framing'*) echo xml hessian json-b json-c ;;
    *--framing*) echo xml auto hessian json-b json-c ;;
    *--log-level*) echo error warning info debug ;;
    'encode --format'*) echo xml jsonl html mbox hessian json-b json-c wire ;;
    'trace --format'*) echo text xml jsonl html mbox hessian json-b json-c pcap pcapng ;;
    *--from* | *--to* | *--payload*) echo json json-b json-c json-d hessian ;;
    *--listen-tcp* | ' --websocket'*) echo yes ;;
    *USER) compgen -u ;;
    *DEVICE | 'trace --interface'*) sed -n 's/^ *\([^ ]*\):.*/\1/p' /proc/net/dev ;;
    *FILE) return 1 ;;
  esac
}

_bloat_labs() {
  local file
  for file in /etc/bloat/*.conf; do
    [[ -f $file ]] && basename "$file" .conf
  done
}

# _bloat_sites LAB
_bloat_sites() {
  local file=$1
  [[ $file == */* || $file == *.conf ]] || file=/etc/bloat/$file.conf
  sed -n 's/^ *\[peer\.\([[:alnum:]._-]*\)\].*/\1/p' -- "$file" 2>/dev/null
}

_bloat() {
  local program=${1/#\~/$HOME} word=$2 previous=$3 command='' help words='' line
  local option='^  ((-.) \[ )?(--[a-z-]+)( \])?( ([A-Z][][A-Z:]*))?( |$)'
  # bash makes a word of the = in --flag=value.
  [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
  [[ ${program##*/} == bloat ]] && ((COMP_CWORD > 1)) && command=${COMP_WORDS[1]}
  help=$("$program" ${command:+"$command"} --help 2>/dev/null)

  local flags='' takes=''
  while IFS= read -r line; do
    [[ $line =~ $option ]] || continue
    flags+=" ${BASH_REMATCH[3]}"
    if [[ ${BASH_REMATCH[6]} && ($previous == "${BASH_REMATCH[3]}" ||
      $previous == "${BASH_REMATCH[2]}") ]]; then
      takes="${BASH_REMATCH[3]} ${BASH_REMATCH[6]}"
    fi
  done <<<"$help"

  if [[ $takes ]]; then
    words=$(_bloat_values "$command $takes") || compopt -o default 2>/dev/null
  elif [[ $word == -* || ${program##*/} == bloatd ]]; then
    words=$flags
  elif [[ ! $command || $command == help ]]; then
    words=$("$program" --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\) .*/\1/p')
  elif [[ $command == status || $command == doctor ]]; then
    words=$(_bloat_labs; sed -n 's|.* @bloat/\([[:alnum:]._-]*\)/.*|\1|p' /proc/net/unix)
    compopt -o default 2>/dev/null
  elif [[ $command == revoke ]] && ((COMP_CWORD == 3)); then
    words=$(_bloat_sites "${COMP_WORDS[2]}")
  elif [[ $command == invite || $command == revoke ]] && ((COMP_CWORD == 2)); then
    words=$(_bloat_labs)
    compopt -o default 2>/dev/null
  else
    compopt -o default 2>/dev/null
  fi

  # Not compgen -W, which would expand what it finds in a device's name.
  local candidates
  read -rd '' -a candidates <<<"$words"
  COMPREPLY=()
  for line in "${candidates[@]}"; do
    [[ $line == "$word"* ]] && COMPREPLY+=("$(printf %q "$line")")
  done
  return 0
}

complete -F _bloat bloat bloatd
