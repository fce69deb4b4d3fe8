# shellcheck shell=bash
# What the project's scripts share. Source it; it defines functions and `root`, and runs nothing.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)

# Debian leaves the administrator's tools, such as ip, off an ordinary user's path.
PATH=$PATH:/usr/sbin:/sbin

# die MESSAGE...
die() {
  echo "${0##*/}: $*" >&2
  exit 1
}

# as_root COMMAND...
as_root() {
  if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# missing_packages GROUP...: prints those of the groups' packages that are not installed.
missing_packages() {
  local group listed package installed
  installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' | sed -n 's/^installed //p')
  for group; do
    listed=$(sed -n "s/^${group}[[:space:]]//p" "$root/scripts/packages.txt")
    [[ $listed ]] || die "scripts/packages.txt has no group '$group'"
    for package in $listed; do
      if [[ $package == *@* ]]; then
        [[ ${package#*@} == "$(dpkg --print-architecture)" ]] || continue
        package=${package%@*}
      fi
      grep -qxF "$package" <<<"$installed" || echo "$package"
    done
  done
}

# apt_install PACKAGE...: asks nothing and starts no service.
apt_install() {
  # shellcheck disable=SC2016 # The inner shell expands these.
  as_root env DEBIAN_FRONTEND=noninteractive sh -ec '
    # Packages ask this hook before they start a service. One that is there already is respected.
    policy=/usr/sbin/policy-rc.d
    if [ ! -e $policy ]; then
      trap "rm -f $policy" EXIT
      trap "exit 130" HUP INT TERM
      printf "#!/bin/sh\nexit 101\n" >$policy
      chmod +x $policy
    fi
    apt-get update -qq
    apt-get install -qq --no-install-recommends "$@"' sh "$@" </dev/null >&2
}

# install_packages GROUP...: installs what is missing of these groups of scripts/packages.txt.
install_packages() {
  local found missing
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian: assuming that you have the likes of: $* (scripts/packages.txt)" >&2
    return
  fi
  found=$(missing_packages "$@") || exit
  [[ $found ]] || return 0
  mapfile -t missing < <(sort -u <<<"$found")
  if ((EUID != 0)) && ! command -v sudo >/dev/null; then
    die "packages are missing; as root, run: apt-get install ${missing[*]}"
  fi
  echo "Installing ${missing[*]}" >&2
  apt_install "${missing[@]}" || die "could not install: ${missing[*]}"
}

# project_files [PATTERN...]: prints the project's files, those not yet committed too.
project_files() {
  git -C "$root" ls-files --cached --others --exclude-standard -- "$@"
}

# configure FOLDER [-DOPTION=VALUE...]
configure() {
  local options=("${@:2}")
  # A folder that somebody has configured by hand keeps its generator.
  [[ -e $1/CMakeCache.txt ]] || options+=(-G Ninja)
  cmake -S "$root" -B "$1" --log-level=WARNING "${options[@]}" >/dev/null
}

# build FOLDER [-DOPTION=VALUE...] [TARGET...]: configures and builds; every target by default.
build() {
  local folder=$1 word options=() targets=()
  shift
  for word; do
    if [[ $word == -* ]]; then options+=("$word"); else targets+=(--target "$word"); fi
  done
  configure "$folder" "${options[@]}" &&
    cmake --build "$folder" --parallel "$(nproc)" "${targets[@]}" >&2
}

# wants_help ARGUMENT...
wants_help() {
  [[ " $* " == *" --help "* || " $* " == *" -h "* ]]
}

# usage ARGUMENT...: prints the script's opening comment and exits, with 0 only for --help.
usage() {
  local text
  text=$(sed -n '2,/^[^#]/s/^# \?//p' "$0")
  if wants_help "$@"; then echo "$text" && exit; fi
  echo "$text" >&2
  exit 2
}

# needs_build ARGUMENT...: not for --help, and not if BLOAT_BIN names programs that are built.
needs_build() {
  [[ -z ${BLOAT_BIN-} ]] && ! wants_help "$@"
}

# run_in_lab MODULE ARGUMENT...: runs a Python program that makes hosts with tests/e2e/lab.
run_in_lab() {
  local command=(env PYTHONPATH="$root/bench:$root/tests/e2e"
    BLOAT_BIN="${BLOAT_BIN:-$root/build/bin}" /usr/bin/python3 -B -m "$@")
  if ((EUID == 0)) || wants_help "$@"; then exec "${command[@]}"; fi
  exec sudo "${command[@]}"
}

# build_release: builds the programs of the first release from git, into build-release/bin.
build_release() {
  local folder=$root/build-release commit=28252df
  git -C "$root" cat-file -e "$commit^{commit}" 2>/dev/null ||
    die "commit $commit is not in this clone; try: git fetch --unshallow"
  mkdir -p "$folder/source"
  git -C "$root" archive "$commit" | tar -C "$folder/source" -x
  root=$folder/source build "$folder" bloatd bloat_cli
}

# run_ctest FOLDER [OPTION...]
run_ctest() {
  ctest --test-dir "$1" --parallel "$(nproc)" --output-on-failure --no-tests=error "${@:2}"
}

# run_pytest ARGUMENT...: the tests wait far more than they work, so many run at a time.
run_pytest() {
  as_root env BLOAT_BIN="${BLOAT_BIN:-$root/build/bin}" \
    BLOAT_RELEASE_BIN="${BLOAT_RELEASE_BIN:-$root/build-release/bin}" \
    ${BLOAT_SAMPLES:+BLOAT_SAMPLES="$BLOAT_SAMPLES"} \
    /usr/bin/python3 -B -m pytest -p no:cacheprovider -n 8 -ra "$@"
}
