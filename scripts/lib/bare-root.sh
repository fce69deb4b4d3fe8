# shellcheck shell=bash
# A minimal Debian in a folder. Source it after common.sh; its functions need root.

# debian_mirror RELEASE: prints the mirror from which this machine's apt takes that release.
debian_mirror() {
  # shellcheck disable=SC2016 # apt expands this.
  apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' "Codename: $1" | sed -n 1p
}

# make_bare_root FOLDER: fills a new folder with the smallest Debian of this machine's release that
# has apt. If BLOAT_ROOT_CACHE names a folder, the root is made there once and copied ever after.
make_bare_root() {
  local target=$1 made=${BLOAT_ROOT_CACHE:-$1} release mirror
  if [[ ! -e $made/etc/debian_version ]]; then
    release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
    mirror=$(debian_mirror "$release")
    [[ $mirror ]] || die "apt knows no Debian mirror for '$release'; run: apt-get update"
    echo "Making a minimal Debian $release" >&2
    debootstrap --variant=minbase "$release" "$made.new" "$mirror" >/dev/null ||
      die "debootstrap failed; see $made.new/debootstrap/debootstrap.log"
    # Whatever proxy apt needs here, it needs in there.
    apt-config dump | sed -n '/^Acquire::https\?::Proxy/Ip' >"$made.new/etc/apt/apt.conf.d/90proxy"
    mv -T "$made.new" "$made"
  fi
  [[ $made == "$target" ]] || cp -a "$made" "$target"
}
