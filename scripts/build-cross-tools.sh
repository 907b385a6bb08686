#!/usr/bin/env bash
# Builds the GNU tools for h8300-elf (binutils, GCC 12 with newlib, GDB and its simulator) from Debian 12's source
# packages, which it installs, so it needs root. They go to $H8S_TOOLS/bin; a tool that is there already is kept.
set -euo pipefail

prefix=${H8S_TOOLS:-$HOME/.cache/h8300-elf}
export PATH=$prefix/bin:$PATH
for_target='-O2 -ms -mint32'

has() { for file in "$@"; do [ -e "$prefix/$file" ] || return 1; done; }
has bin/h8300-elf-{ld,gcc,gdb,run} h8300-elf/lib/libc.a && exit

apt-get update -qq
DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends \
  build-essential bison flex texinfo xz-utils libexpat1-dev libgmp-dev libmpc-dev libmpfr-dev \
  binutils-source gcc-12-source gdb-source newlib-source

scratch=$(mktemp -d)
trap 'status=$?; [ $status = 0 ] || tail -n 40 "$scratch/log"; rm -rf "$scratch"' EXIT

# Unpacks an archive, and configures it in a folder beside it, which becomes the current one.
prepare() {
  local name=$1 archive=$2
  shift 2
  echo "building $name for h8300-elf"
  mkdir -p "$scratch/$name"/{source,objects}
  tar -x -f "$archive" -C "$scratch/$name/source" --strip-components=1
  cd "$scratch/$name/objects"
  ../source/configure --target=h8300-elf --prefix="$prefix" --disable-nls --disable-werror "$@" >>"$scratch/log" 2>&1
}

goals() { make -j "$(nproc)" MAKEINFO=true "$@" >>"$scratch/log" 2>&1; }

if ! has bin/h8300-elf-ld; then
  prepare binutils /usr/src/binutils/binutils-*.tar.xz --disable-gprofng CFLAGS=-O1
  goals all
  goals install
fi

if ! has bin/h8300-elf-gcc; then
  prepare gcc /usr/src/gcc-12/gcc-12*.tar.xz --enable-languages=c --with-newlib \
    --disable-{multilib,lto,gcov} CFLAGS=-O1 CXXFLAGS=-O1
  goals all-gcc all-target-libgcc CFLAGS_FOR_TARGET="$for_target"
  # Debian leaves the manuals out of the archive, and installing would stop to check one of them.
  touch gcc/s-tm-texi
  goals install-gcc install-target-libgcc
fi

if ! has h8300-elf/lib/libc.a; then
  prepare newlib /usr/src/newlib/newlib-*.tar.xz --disable-multilib --enable-newlib-io-long-long \
    CFLAGS_FOR_TARGET="$for_target"
  goals all
  goals install
fi

if ! has bin/h8300-elf-{gdb,run}; then
  # The simulator is built apart, so that GDB has only the remote target, as a user's usually does.
  prepare simulator /usr/src/gdb.tar.xz --disable-gdb --enable-sim
  goals all-sim
  goals install-sim
  prepare gdb /usr/src/gdb.tar.xz --disable-{sim,tui} --with-expat --without-{python,guile} CFLAGS=-O0 CXXFLAGS=-O0
  goals all-gdb
  goals install-gdb
fi
