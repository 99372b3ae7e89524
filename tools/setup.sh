# shellcheck shell=bash
# Installing and building, for the scripts that source this file.
#   LERAY_BUILD          the build folder (default: build/ in the source tree)
#   LERAY_MESON_OPTIONS  further options for meson, such as -Dwerror=true
#   LERAY_APT            "no" installs nothing

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
build=${LERAY_BUILD:-$root/build}

say() {
    printf '== %s\n' "$*" >&2
}

# install_packages GROUP...: installs what is missing from those groups of packages.txt.
install_packages() {
    local group line names name wanted=() missing=() privileged=()
    if [[ ${LERAY_APT:-} == no ]]; then
        return
    fi
    while read -r group line; do
        if [[ " $* " == *" $group "* ]]; then
            read -r -a names <<<"$line"
            wanted+=("${names[@]}")
        fi
    done <"$root/tools/packages.txt"
    if ! command -v apt-get >/dev/null; then
        say "No apt-get here; assuming that the equivalents of these are installed: ${wanted[*]}"
        return
    fi
    for name in "${wanted[@]}"; do
        if [[ $(dpkg-query -W -f '${db:Status-Abbrev}' "$name" 2>/dev/null) != ?i* ]]; then
            missing+=("$name")
        fi
    done
    if ((${#missing[@]} == 0)); then
        return
    fi
    if ((EUID != 0)); then
        if ! command -v sudo >/dev/null; then
            say "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}"
            return 1
        fi
        privileged=(sudo)
    fi
    say "Installing ${missing[*]}"
    local apt=("${privileged[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -q
        -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 -o Dpkg::Use-Pty=0)
    "${apt[@]}" update >&2 || say "Some package lists could not be updated; trying those at hand"
    "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2
}

# configure FOLDER OPTION...: sets up a build folder, or changes its options. A part that the
# folder already builds is never switched off, since meson would delete its programs.
configure() {
    local folder=$1 option output options=() extra
    shift
    read -r -a extra <<<"${LERAY_MESON_OPTIONS:-}"
    local command=(meson setup "$folder" "$root")
    if [[ -f $folder/build.ninja ]]; then
        command=(meson configure "$folder")
    fi
    for option in "$@"; do
        if [[ $option != *=false || ! -f $folder/build.ninja ]]; then
            options+=("$option")
        fi
    done
    options+=("${extra[@]}")
    if ((${#options[@]} > 0)) && ! output=$("${command[@]}" "${options[@]}" 2>&1); then
        printf '%s\n' "$output" >&2
        return 1
    fi
}

# compile TARGET...: builds those targets in the configured build folder.
compile() {
    say "Building in $build"
    ninja -C "$build" "$@" >&2
}
