#compdef bloat bloatd
# Completion of bloat and bloatd for zsh. Commands and flags are read from --help.

# _bloat_action 'COMMAND --FLAG PLACEHOLDER': sets REPLY to what completes the flag's value.
_bloat_action() {
  case $1 in
    *--carrier*) REPLY='(ethernet snap ipip udp)' ;;
    *--mode*) REPLY='(tun tap)' ;;
    'encode --framing'*) REPLY='(xml hessian json-b json-c)' ;;
    *--framing*) REPLY='(xml auto hessian json-b json-c)' ;;
    *--log-level*) REPLY='(error warning info debug)' ;;
    'encode --format'*) REPLY='(xml jsonl html mbox hessian json-b json-c wire)' ;;
    'trace --format'*) REPLY='(text xml jsonl html mbox hessian json-b json-c pcap pcapng)' ;;
    *--from* | *--to* | *--payload*) REPLY='(json json-b json-c json-d hessian)' ;;
    *--listen-tcp* | ' --websocket'*) REPLY='(yes)' ;;
    *USER) REPLY=_users ;;
    *DEVICE | 'trace --interface'*) REPLY=_net_interfaces ;;
    *FILE) REPLY=_files ;;
    *) REPLY=' ' ;;
  esac
}

# _bloat_flags PROGRAM [COMMAND]: adds its flags to `specs`, as _arguments takes them.
_bloat_flags() {
  setopt local_options extended_glob
  local help=$("$@" --help 2>/dev/null) line spec repeat REPLY MATCH MBEGIN MEND
  local -a match mbegin mend
  # A long description goes on in lines that are indented further.
  for line in ${(f)${help// #$'\n'    ##/  }}; do
    [[ $line =~ '^  ((-.) \[ )?(--[a-z-]+)( \])?( ([A-Z][][A-Z:]*))? +(.*)' ]] || continue
    spec="[${${match[7]//  / }//[\[\]]/}]"
    repeat=${${(M)match[7]:#*repeatable*}:+*}
    if [[ -n $match[6] ]]; then
      _bloat_action "$2 $match[3] $match[6]"
      spec+=":${match[6]//:/\\:}:$REPLY"
    fi
    specs+=("$repeat$match[3]${match[6]:+=}$spec")
    [[ -n $match[2] ]] && specs+=("$match[2]${match[6]:++}$spec")
  done
}

_bloat_labs() {
  local -a labs=(/etc/bloat/*.conf(N:t:r))
  compadd -a labs
  _files -g '*.conf'
}

# The sites of the lab that is the first operand.
_bloat_sites() {
  local file=$line[1]
  [[ $file == */* || $file == *.conf ]] || file=/etc/bloat/$file.conf
  compadd -- $(sed -n 's/^ *\[peer\.\([[:alnum:]._-]*\)\].*/\1/p' -- $file 2>/dev/null)
}

_bloat() {
  local program=${~words[1]}
  local -a specs commands
  if [[ $service == bloatd || ( CURRENT -eq 2 && $PREFIX == -* ) ]]; then
    _bloat_flags $program
  elif ((CURRENT == 2)); then
    commands=(${(f)"$($program --help | sed -n '/^Commands:/,/^$/s/^  \([a-z]*\)  */\1:/p')"})
    _describe command commands
    return
  else
    shift words
    ((CURRENT--))
    _bloat_flags $program $words[1]
    case $words[1] in
      status | doctor) specs+=(':lab or interface:{_net_interfaces; _bloat_labs}') ;;
      invite) specs+=(':lab:_bloat_labs' ':new site: ') ;;
      revoke) specs+=(':lab:_bloat_labs' ':site:_bloat_sites') ;;
      *) specs+=('*:file:_files') ;;
    esac
  fi
  _arguments -s : $specs
}

_bloat "$@"
