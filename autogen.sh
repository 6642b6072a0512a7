#!/bin/sh
# Generates ./configure from a checkout.
set -eu
cd "$(dirname "$0")"
status=0
for tool in autoreconf:autoconf automake:automake libtoolize:libtool pkg-config:pkg-config; do
  if ! command -v "${tool%:*}" >/dev/null; then
    echo "autogen.sh: ${tool%:*} is missing (Debian package ${tool#*:})" >&2
    status=1
  fi
done
[ "$status" = 0 ] || exit 1
mkdir -p build-aux/m4
autoreconf --install
# Autoconf tidies away core dumps, and would complain about the folder core/.
sed "s/rm -f core /rm -f /" configure >configure.new
chmod +x configure.new
mv configure.new configure
