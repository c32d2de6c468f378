#!/usr/bin/env bash
# Runs a command with the given build of FreeCAD, which the first run installs in a few minutes.
#   scripts/with-freecad.sh BUILD COMMAND...
# conda-1.1 and conda-26.3 are conda-forge's builds. Each needs micromamba and 4 GB.
# 0.20, 1.0 and 1.1 run in a Debian root with this checkout mounted: root rights and 2.5 GB.
set -euo pipefail
. "$(dirname "$0")/environment.sh"

run_in_conda() {
    local release=$1 prefix=$CACHE/$version package
    for package in freecad scipy pip; do
        compgen -G "$prefix/conda-meta/$package-[0-9]*.json" >/dev/null && continue
        command -v micromamba >/dev/null || fail "$version needs micromamba on the PATH. See \
https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html"
        echo "Installing FreeCAD $release in $prefix"
        mkdir -p "$CACHE"
        micromamba create --yes --quiet --prefix "$prefix" --override-channels \
            --channel conda-forge "freecad=$release" scipy pip
    done
    HERMITE_CONDA=$prefix HERMITE_EXPECTED_FREECAD=${version#conda-} exec "${@:2}"
}

version=${1:-}
case $version in
conda-1.1) run_in_conda 1.1.3 "${@:2}" ;;
conda-26.3) run_in_conda 2026.09.16 "${@:2}" ;;
0.20) suite=bookworm ;;
1.0) suite=trixie ;;
1.1) suite=sid ;;
*) fail "The FreeCAD build is $BUILDS, not '$version'." ;;
esac
shift

if dpkg-query -W -f '${Version}' freecad 2>/dev/null | grep -q "^$version\."; then
    exec "$@"
fi

root=$CACHE/debian-$suite
if [ ! -e "$root/.complete" ]; then
    install_packages debootstrap debian-archive-keyring
    as_root apt-get update -qq || true
    # shellcheck disable=SC2016 # apt expands the field
    mirror=${HERMITE_MIRROR:-$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)}
    echo "Building a Debian $suite root for FreeCAD $version in $root"
    as_root rm -rf --one-file-system "$root"
    mkdir -p "$CACHE"
    as_root debootstrap --variant=minbase "$suite" "$root" ${mirror:+"$mirror"} >/dev/null
    apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date Acquire::http::Proxy |
        as_root tee "$root/etc/apt/apt.conf.d/99host" >/dev/null
    as_root touch "$root/.complete"
fi

# The root reaches the package registries the way this machine does.
as_root cp -L /etc/resolv.conf /etc/hosts "$root/etc/"
as_root cp -L /etc/ssl/certs/ca-certificates.crt "$root/etc/host-certificates.crt"
mapfile -t settings < <(env | grep -iE '^(https?_proxy|no_proxy|PIP_INDEX_URL|OPENBLAS_\w+|HERMITE_(TIMEOUT|SCREENSHOTS|ROUNDS)|CI)=')

# The mounts live in their own namespace and vanish with the command.
# shellcheck disable=SC2016 # the inner shell expands these
as_root unshare --mount bash -euc '
    root=$1 checkout=$2
    shift 2
    mkdir -p "$root$checkout"
    mount -t proc proc "$root/proc"
    mount --rbind /dev "$root/dev"
    mount --bind "$checkout" "$root$checkout"
    exec chroot "$root" env -i -C "$checkout" HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin \
        PIP_CERT=/etc/host-certificates.crt PYTHONDONTWRITEBYTECODE=1 "$@"
' - "$root" "$CHECKOUT" "${settings[@]}" HERMITE_EXPECTED_FREECAD="$version" "$@"
