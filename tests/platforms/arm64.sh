#!/bin/sh
# The C suites, built for arm64 on Debian's packages for it, under qemu.
# shellcheck source=tests/platforms/common.sh
. "$(dirname "$0")/common.sh"
root=$cache/arm64

unpack_libraries() {
  private_apt arm64 update
  private_apt arm64 install --download-only --no-install-recommends \
    libgsl-dev libblas-dev liblapack-dev libsuitesparse-dev check
  rm -f apt/archives/libc6*.deb # the cross compiler has its own
  for package in apt/archives/*.deb; do
    dpkg -x "$package" .
  done
}

# A folder that was set up without SuiteSparse is set up again.
[ -d "$root/usr/include/suitesparse" ] || rm -f "$root.done"
once arm64 unpack_libraries
libraries=$root/usr/lib/aarch64-linux-gnu
folders=$root/lib/aarch64-linux-gnu:$libraries:$libraries/blas:$libraries/lapack

# Debian's gsl-config is a script, which names the folders that it would be installed in.
cat >"$root/gsl-config" <<SCRIPT
#!/bin/sh
"$root/usr/bin/gsl-config" "\$@" | sed 's|\\(-[IL]\\)/usr|\\1$root/usr|g'
SCRIPT
chmod +x "$root/gsl-config"

export PKG_CONFIG_SYSROOT_DIR="$root" PKG_CONFIG_LIBDIR="$libraries/pkgconfig"
configure_copy arm64 --host=aarch64-linux-gnu --without-r --disable-shared \
  GSL_CONFIG="$root/gsl-config" --with-blas='-llapack -lblas' \
  --with-cholmod CHOLMOD_CFLAGS="-I$root/usr/include/suitesparse" \
  LDFLAGS="-L$libraries/blas -L$libraries/lapack -L$libraries -Wl,-rpath-link,$folders"

# In one process, since a fork is slow under qemu, and a forked test would not use OpenMP.
CK_FORK=no QEMU_LD_PREFIX=/usr/aarch64-linux-gnu QEMU_SET_ENV=LD_LIBRARY_PATH=$folders \
  build check-core LOG_COMPILER='./with-hosts qemu-aarch64'
