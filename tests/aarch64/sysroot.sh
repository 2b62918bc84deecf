#!/usr/bin/env bash
# sysroot.sh FOLDER PACKAGE...: unpacks Debian's arm64 packages, and all that they depend on, into
# FOLDER. apt keeps a state of its own for that, so the system's packages are not touched.
set -euo pipefail

mkdir -p "$1"
sysroot=$(realpath "$1")
shift
[[ -f $sysroot/packages && $(<"$sysroot/packages") == "$*" ]] && exit

echo "dev: unpacking arm64 packages into $sysroot" >&2
state=$sysroot/apt
mkdir -p "$state"/{lists,archives}/partial
: >"$state/status"
apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o "APT::Sandbox::User=$(id -un)"
  -o "Dir::State=$state" -o "Dir::State::status=$state/status" -o "Dir::Cache=$state"
  -o Debug::NoLocking=true)
# One unreachable source fails the update, yet the others may hold all that is needed.
"${apt[@]}" update >&2 || true
"${apt[@]}" install -y --download-only --no-install-recommends "$@" </dev/null >&2
printf '%s\0' "$state"/archives/*.deb | xargs -0 -P "$(nproc)" -I{} dpkg-deb -x {} "$sysroot"
rm -r "$state"

# An absolute link would lead out of the folder, to the host's own files.
find "$sysroot" -type l -lname '/*' -print0 | while IFS= read -rd '' link; do
  ln -sfnr "$sysroot$(readlink "$link")" "$link"
done
# So would the paths by which LLVM's CMake package names other libraries.
sed -i -E "s,([\";])(/usr/lib/aarch64-linux-gnu/),\\1$sysroot\\2,g" "$sysroot"/usr/lib/llvm-*/lib/cmake/llvm/LLVMExports.cmake
# Since Debian 13 no package makes this link.
[[ -e $sysroot/lib ]] || ln -s usr/lib "$sysroot/lib"
echo "$*" >"$sysroot/packages"
