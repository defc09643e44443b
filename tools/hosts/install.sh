#!/usr/bin/env bash
# Installs FreeCAD 1.0 and Blender 4.3 in a Debian 13 chroot at $1/trixie. Needs root and a Debian machine.
# A finished step is stamped and skipped next time; one that was cut short starts again.
set -euo pipefail
cache=$(realpath -m "${1:?usage: install.sh CACHE_FOLDER}")
root=$cache/trixie
packages="freecad blender xvfb xauth xdotool libgl1-mesa-dri fonts-dejavu-core x11-apps netpbm"

if [ "$(cat "$root/.packages" 2>/dev/null)" = "$packages" ]; then
  exit 0
fi
if [ "$(id -u)" != 0 ]; then
  echo "Installing the hosts needs root, for debootstrap and chroot." >&2
  exit 1
fi
if [ "${2:-}" != --private ]; then
  # Mounts made in a private namespace end with it, however the script ends.
  mkdir -p "$cache"
  exec flock "$cache/install.lock" unshare --mount --pid --fork --kill-child --mount-proc bash "$0" "$cache" --private
fi

export DEBIAN_FRONTEND=noninteractive
if [ ! -e "$root/.bootstrapped" ]; then
  apt-get update -qq || echo "Some package lists could not be updated; going on with the others." >&2
  command -v debootstrap >/dev/null || apt-get install -y -qq debootstrap
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  rm -rf --one-file-system "$root"
  debootstrap --variant=minbase trixie "$root" "${mirror:?no Debian mirror in the apt sources}"
  printf '#!/bin/sh\nexit 101\n' >"$root/usr/sbin/policy-rc.d" # no package may start a service
  chmod +x "$root/usr/sbin/policy-rc.d"
  echo force-unsafe-io >"$root/etc/dpkg/dpkg.cfg.d/quick"
  touch "$root/.bootstrapped"
fi

cp --dereference --remove-destination /etc/resolv.conf /etc/hosts "$root/etc/"
mount -t proc proc "$root/proc"
chroot "$root" dpkg --configure -a || true # what a stopped run left half done; apt mends the rest
chroot "$root" apt-get -o Acquire::Retries=5 update -qq
chroot "$root" apt-get -o Acquire::Retries=5 install -y -qq --fix-broken
# shellcheck disable=SC2086
chroot "$root" apt-get -o Acquire::Retries=5 install -y -qq --no-install-recommends $packages
chroot "$root" apt-get clean
echo "$packages" >"$root/.packages"
