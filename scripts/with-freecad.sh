#!/usr/bin/env bash
# Runs a command in a Debian root that has the given FreeCAD, with this checkout mounted.
#   scripts/with-freecad.sh 0.20|1.0|1.1 COMMAND...
# The first run builds the root (a few minutes, 2.5 GB). It needs root rights.
set -euo pipefail
. "$(dirname "$0")/environment.sh"

version=${1:-}
case $version in
0.20) suite=bookworm ;;
1.0) suite=trixie ;;
1.1) suite=sid ;;
*) fail "The FreeCAD version is 0.20, 1.0 or 1.1, not '$version'." ;;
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
mapfile -t settings < <(env | grep -iE '^(https?_proxy|no_proxy|PIP_INDEX_URL|OPENBLAS_\w+|HERMITE_TIMEOUT|CI)=')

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
