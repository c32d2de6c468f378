# shellcheck shell=bash
# Sourced by the other scripts: installs what is missing and starts FreeCAD.
# Their option --freecad takes 0.20, 1.0 or 1.1 for Debian's builds, and conda-1.1 or conda-26.3
# for conda-forge's. Without it they use the system's FreeCAD package.

CHECKOUT=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
CACHE=${HERMITE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/hermite-workbench}
BUILDS="0.20, 1.0, 1.1, conda-1.1 or conda-26.3"
# with-freecad.sh sets HERMITE_CONDA to the folder of a conda-forge build.
PREFIX=${HERMITE_CONDA:-/usr}
VENV=${HERMITE_CONDA:-$CACHE/venv}
PYTHON=$VENV/bin/python
# The matrices are small: more threads only compete with the other test processes.
export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1}

fail() {
    echo "$*" >&2
    exit 1
}

as_root() {
    if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

install_packages() {
    if ! command -v apt-get >/dev/null; then
        # A conda-forge build runs on any Linux, where the user installs these.
        [ -z "${HERMITE_CONDA:-}" ] || return 0
        fail "This system has no apt. Pass --freecad conda-1.1, or see \"Install\" in README.md."
    fi
    local package missing=()
    for package; do
        dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    echo "Installing ${missing[*]}"
    # One unreachable third-party source must not stop the install.
    as_root apt-get update -qq || true
    as_root env DEBIAN_FRONTEND=noninteractive \
        apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null ||
        fail "apt could not install ${missing[*]}. If this system has no FreeCAD package, pass --freecad conda-1.1."
}

install_freecad() {
    [ -n "${HERMITE_CONDA:-}" ] || install_packages freecad python3-numpy python3-scipy python3-pivy
}

# Installs FreeCAD, the virtual screen, and the named lists scripts/requirements-NAME.txt.
install_tools() {
    install_freecad
    install_packages git xvfb xauth libgl1-mesa-dri libglx-mesa0 fonts-dejavu-core fonts-liberation
    if [ ! -x "$PYTHON" ]; then
        install_packages python3-venv
        # It sees the system's packages, so it has the numpy and scipy that FreeCAD has.
        /usr/bin/python3 -m venv --system-site-packages "$VENV"
    fi
    local list
    for list in tools "$@"; do
        cmp -s "$CHECKOUT/scripts/requirements-$list.txt" "$VENV/$list.txt" && continue
        "$PYTHON" -m pip install --quiet -r "$CHECKOUT/scripts/requirements-$list.txt"
        cp "$CHECKOUT/scripts/requirements-$list.txt" "$VENV/$list.txt"
    done
}

# Runs a Python file in the FreeCAD GUI on a virtual screen, with a throwaway profile.
run_in_gui() {
    command -v xvfb-run >/dev/null || fail "The virtual screen needs xvfb-run. Install Xvfb."
    local profile status=0
    profile=$(mktemp -d)
    cp "${SETTINGS:-$CHECKOUT/scripts/user.cfg}" "$profile/user.cfg"
    # The file comes before -M, or FreeCAD 0.20 crashes. At 96 dpi a view pixel is a screen pixel.
    env -u XDG_CONFIG_HOME -u XDG_DATA_HOME -u XDG_CACHE_HOME -u FREECAD_USER_HOME \
        -u WAYLAND_DISPLAY HOME="$profile" XDG_RUNTIME_DIR="$profile" QT_QPA_PLATFORM=xcb \
        HERMITE_ARGUMENTS="$(printf '%s\n' "$@")" HERMITE_FINISHED="$profile/finished" \
        HERMITE_TOOLS="$("$PYTHON" -c 'import site; print(site.getsitepackages()[0])')" \
        xvfb-run -a -s "-screen 0 1600x1000x24 -dpi 96" timeout -k 5 "${HERMITE_TIMEOUT:-1200}" \
        "$PREFIX/bin/freecad" "$CHECKOUT/scripts/gui_main.py" -M "$CHECKOUT" -u "$profile/user.cfg" ||
        status=$?
    # FreeCAD can quit with status 0 before the file has run to its end.
    [ "$status" -ne 0 ] || [ -e "$profile/finished" ] || status=1
    rm -rf "$profile"
    return "$status"
}

# If the arguments start with "--freecad BUILD", runs the calling script with that build instead.
honour_freecad_option() {
    [ "${1:-}" = --freecad ] || return 0
    [ $# -ge 2 ] || fail "--freecad takes $BUILDS."
    exec bash "$CHECKOUT/scripts/with-freecad.sh" "$2" bash "$(realpath "$0")" "${@:3}"
}
