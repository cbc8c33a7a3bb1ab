#!/bin/sh
# Usage: debian.sh SUITE COMMAND...
# Runs "./bootstrap COMMAND" for each command, in a chroot of that Debian suite.
# shellcheck source=tests/platforms/common.sh
. "$(dirname "$0")/common.sh"
suite=$1
shift
root=$cache/$suite

# The mounts belong to the new namespace, and end with it.
# shellcheck disable=SC2016 # the inner shell expands these
inside() {
  unshare --mount sh -ec 'mount -t proc proc "$0/proc"; mount --rbind /dev "$0/dev"
    exec chroot "$0" env -i HOME=/root LANG=C.UTF-8 PATH=/usr/sbin:/usr/bin "$@"' "$root" "$@"
}

once "$suite" unshare --mount debootstrap --variant=minbase "$suite" . "${archive% *}"
# The chroot judges the age of the mirror's lists as the machine itself is set to.
apt-config dump Acquire::Check-Valid-Until Acquire::Check-Date >"$root/etc/apt/apt.conf.d/90machine"
copy_sources "$root/src"
for command in "$@"; do
  inside /src/mirroropt/bootstrap "$command" --enable-werror
done
inside sh -c 'R --version | head -n 1; octave-cli --version | head -n 1'
