# shellcheck shell=bash
# Asks what a machine has, and installs only what it lacks.

say() {
  printf '%s\n' "$*" >&2
}

fail() {
  say "error: $*"
  exit 1
}

has() {
  local program
  for program in "$@"; do
    command -v "$program" >/dev/null || return 1
  done
}

has_library() {
  [[ $(PATH=$PATH:/sbin:/usr/sbin ldconfig -p 2>/dev/null) == *"$1"* ]]
}

is_macos() {
  [[ $(uname -s) == Darwin ]]
}

has_apt() {
  ! is_macos && has apt-get dpkg-query
}

as_root() {
  if [[ $(id -u) -eq 0 ]]; then
    "$@"
  elif has sudo; then
    sudo "$@"
  else
    fail "There is no sudo. Run this as root, then try again: $*"
  fi
}

apt_install() {
  local package installed missing=()
  # The query fails if it has never heard of one of the packages, but still lists the others.
  installed=$(dpkg-query --show --showformat '<${Package} ${db:Status-Status}>' "$@" 2>/dev/null || true)
  for package in "$@"; do
    [[ $installed == *"<$package installed>"* ]] || missing+=("$package")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0

  say "Installing with apt: ${missing[*]}"
  apt_update
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install --yes -qq --no-install-recommends "${missing[@]}" >&2 ||
    fail "apt could not install ${missing[*]}."
}

apt_update() {
  [[ -z ${apt_is_updated:-} ]] || return 0
  apt_is_updated=yes
  # One dead repository fails the update, though the lists that matter may be fine.
  (as_root apt-get update -qq >&2) || say "Going on with the package lists that apt already has."
}

# `brew --prefix` says the same, but slowly.
brew_prefix() {
  dirname "$(dirname "$(command -v brew)")"
}

brew_install() {
  has brew || export PATH=$PATH:/opt/homebrew/bin:/usr/local/bin
  has brew || fail "Install Homebrew from https://brew.sh, which is needed for: $*"
  local formula missing=()
  for formula in "$@"; do
    [[ -d $(brew_prefix)/opt/$formula ]] || missing+=("$formula")
  done
  [[ ${#missing[@]} -gt 0 ]] || return 0

  say "Installing with Homebrew: ${missing[*]}"
  brew install "${missing[@]}" >&2 || fail "Homebrew could not install ${missing[*]}."
}
