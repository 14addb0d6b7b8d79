# shellcheck shell=bash
# The set-up that the other scripts share. Source it from the root of the checkout.

# Debian's tools come first: another Python or Meson on PATH would not see Debian's modules.
export PATH=/usr/bin:/bin:/usr/sbin:/sbin:$PATH
JAVA_HOME=/usr/lib/jvm/java-17-openjdk-$(dpkg --print-architecture)
export JAVA_HOME

step() {
  printf '\n== %s (at %d s)\n' "$1" "$SECONDS"
}

# Prints the comment that opens the script, and ends it.
usage() {
  sed -n '2,/^[^#]/s/^# \?//p' "scripts/${0##*/}" >&2
  exit 2
}

# require_functions PREFIX NAME... refuses a name that the script has no function for.
require_functions() {
  local name
  for name in "${@:2}"; do declare -F "$1$name" >/dev/null || usage; done
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    echo "error: sudo is missing. Run this as root, then try again: $*" >&2
    return 1
  fi
}

# Installs those packages of the given lists (one name a line) that are not there yet.
install_packages() {
  local package missing=()
  while read -r package; do
    if [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) != installed ]]; then
      missing+=("$package")
    fi
  done < <(grep -hvE '^(#|$)' "$@" | sort -u)
  ((${#missing[@]} > 0)) || return 0

  step "Installing ${missing[*]}"
  local apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300)
  # One unreachable source fails the update, though the others may have all that we need.
  as_root "${apt[@]}" update || echo "warning: not every package index could be updated" >&2
  # Minimal images lack this folder, and the JDK's package cannot be configured without it.
  as_root mkdir -p /usr/share/man/man1
  as_root "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# configure FOLDER [MESON_OPTION...]
configure() {
  local folder=$1
  shift
  if [[ ! -f $folder/build.ninja ]]; then
    meson setup "$folder" --native-file scripts/clang.ini "$@"
  elif (($# > 0)); then
    meson configure "$folder" "$@"
  fi
}

# build FOLDER [TARGET...]
build() {
  ninja -j "$(nproc)" -C "$@"
}
