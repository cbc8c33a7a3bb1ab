# shellcheck shell=sh
# Sourced by the parts of "./bootstrap platforms". What takes long to set up is kept in $cache.
set -eu
checkout=$(cd "$(dirname "$0")/../.." && pwd)
cache=${MIRROROPT_PLATFORMS:-/var/cache/mirroropt}
jobs=$(getconf _NPROCESSORS_ONLN)
mkdir -p "$cache"

# The machine's own Debian archive: the first that holds a release itself, and not its updates.
# shellcheck disable=SC2016 # apt expands these
archive=$(apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Origin: Debian' 'Component: main' |
  grep -Ev -- '-(security|updates|backports)$' | head -n 1)
[ -n "$archive" ] || { echo 'apt knows no Debian archive: run "apt-get update"' >&2 && exit 1; }

# once NAME COMMAND...: runs the command in a new folder $cache/NAME, unless it has succeeded there.
once() {
  folder=$cache/$1
  shift
  [ ! -f "$folder.done" ] || return 0
  echo "Setting up $folder; the log is $folder.log"
  rm -rf "$folder"
  mkdir "$folder"
  (cd "$folder" && "$@") >"$folder.log" 2>&1
  touch "$folder.done"
}

# private_apt ARCHITECTURE ARGUMENT...: apt-get with its lists and downloads in ./apt, and nothing
# installed, so that the machine's own apt stays as it is.
private_apt() {
  mkdir -p apt/lists/partial apt/archives/partial apt/none
  : >apt/status
  printf '%s %s main\n' deb "$archive" deb-src "$archive" >apt/sources.list
  architecture=$1
  shift
  apt-get -q -y -o APT::Architecture="$architecture" -o APT::Architectures="$architecture" \
    -o Dir::Etc::SourceList="$PWD/apt/sources.list" -o Dir::Etc::SourceParts="$PWD/apt/none" \
    -o Dir::State="$PWD/apt" -o Dir::State::status="$PWD/apt/status" -o Dir::Cache="$PWD/apt" \
    -o APT::Sandbox::User=root "$@"
}

# copy_sources FOLDER: a fresh FOLDER/mirroropt with the checkout, less its build, and the
# reference problems beside it if there are any.
copy_sources() {
  rm -rf "$1"
  mkdir -p "$1/mirroropt" "$1/shared"
  tar -C "$checkout" --exclude=./build --exclude=./.git --exclude=./configure \
    --exclude=./autom4te.cache -cf - . | tar -C "$1/mirroropt" --no-same-owner -xf -
  data=${MIRROROPT_DATA-$checkout/../shared/data}
  [ ! -d "$data" ] || cp -R "$data" "$1/shared/data"
}

# configure_copy NAME ARGUMENT...: configures a copy of the sources, and goes to its build folder.
configure_copy() {
  copy_sources "$cache/$1-build"
  cd "$cache/$1-build/mirroropt"
  shift
  autoreconf --install --force >autoreconf.log 2>&1 || { cat autoreconf.log && exit 1; }
  mkdir build
  cd build
  ../configure --quiet --enable-werror --without-octave --disable-dependency-tracking CFLAGS=-O2 "$@"
}

build() {
  make --silent -j"$jobs" "$@"
}
