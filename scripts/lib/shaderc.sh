# shellcheck shell=bash
# Gives the shaderc crate a library that links, which saves it a quarter of an hour's build from source.
#
# Debian's libshaderc_combined.a lacks the glslang and SPIRV-Tools code that its name promises, and the crate
# prefers it whenever it is installed. So the packages are only unpacked, and their archives merged in the cache.

set_up_shaderc() {
  # The crate follows these two by itself.
  [[ -z ${SHADERC_LIB_DIR:-}${VULKAN_SDK:-} ]] || return 0

  if is_macos; then
    SHADERC_LIB_DIR=$(brew_prefix)/opt/shaderc/lib
    export SHADERC_LIB_DIR
  elif has_apt; then
    local folder=$CACHE/shaderc
    if [[ ! -d $folder ]]; then
      unpack_shaderc "$folder"
    fi
    # With no library in the folder, the crate builds its own and still passes over an installed one.
    [[ -f $folder/libshaderc_combined.a ]] || apt_install cmake git make python3
    export SHADERC_LIB_DIR=$folder
  elif ! has_library libshaderc && ! has cmake git python3; then
    fail "Install shaderc with its development files, or cmake, git and python3 to build it."
  fi
}

# Creates the folder $1, holding the merged library if this release's packages make one that links.
unpack_shaderc() {
  local packages=(libshaderc-dev glslang-dev spirv-tools) work
  say "Unpacking ${packages[*]} into $1, without installing them."
  mkdir -p "$CACHE"
  work=$(mktemp -d "$1.XXXXXX")
  mkdir "$work/result"

  # A fresh machine has no package lists, and old ones name versions that are gone.
  download_packages "$work" "${packages[@]}" 2>/dev/null || {
    apt_update
    download_packages "$work" "${packages[@]}"
  } || if apt-cache show libshaderc-dev >/dev/null 2>&1; then
    # The package exists, so this is the network's fault and not worth remembering.
    rm -rf "$work"
    fail "Could not download ${packages[*]}."
  fi

  if (cd "$work" && merge_archives && link_probe) >"$work/result/merge.log" 2>&1; then
    mv "$work/libshaderc_combined.a" "$work/result"
  else
    say "They make no library that links (see $1/merge.log), so the first build compiles shaderc," \
      "which takes about 15 minutes. Delete that folder to try them again."
  fi
  # Renamed last, so that an interrupted run leaves nothing that looks finished.
  [[ -d $1 ]] || mv "$work/result" "$1"
  rm -rf "$work"
}

download_packages() (
  cd "$1" && shift
  # Later releases move SPIRV-Tools' archives to a package of their own.
  if apt-cache show spirv-tools-dev 2>/dev/null | grep '^Package:' >/dev/null; then
    set -- "$@" spirv-tools-dev
  fi
  # As root, apt would hand the download to a user who cannot write here, and warn about it.
  apt-get download -qq -o APT::Sandbox::User="$(id -un)" "$@" >&2
)

# Takes every archive, since their names differ between releases. The linker picks the members it needs.
merge_archives() {
  local package
  for package in ./*.deb; do
    dpkg-deb --extract "$package" unpacked || return 1
  done
  {
    echo "create libshaderc_combined.a"
    find unpacked -type f -name '*.a' | sort | sed 's/^/addlib /'
    echo "save"
  } | ar -M
}

link_probe() {
  c++ -x c++ - -x none -I unpacked/usr/include libshaderc_combined.a -pthread -o probe <<'EOF' && ./probe
#include <shaderc/shaderc.hpp>
int main() {
  auto source = "#version 450\nvoid main() {}";
  return shaderc::Compiler().CompileGlslToSpv(source, shaderc_vertex_shader, "probe").GetCompilationStatus();
}
EOF
}
