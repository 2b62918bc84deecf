#!/usr/bin/env bash
# Builds a user's project, with the system's default compiler, that fetches setjit from git.
# shellcheck source=tests/shipping/common.sh
source "$(dirname "$0")/common.sh"

# A repository of the files as they are now, committed or not.
mkdir origin
cp -r "$source_dir"/{CMakeLists.txt,folder_order.cmake,runtime,automaton,jit,src,tests,bench,docs} origin
export GIT_CONFIG_GLOBAL=/dev/null
git -C origin init -q -b main
git -C origin add .
git -C origin -c user.name=test -c user.email= commit -qm "Snapshot"

# Unoptimised and in one piece is the quickest build. A user need not have the disabled packages.
cmake -S "$source_dir/tests/shipping/fetching" -B user -G Ninja --log-level=WARNING \
  --no-warn-unused-cli -DSETJIT_URL="file://$scratch/origin" \
  -DCMAKE_UNITY_BUILD=ON -DCMAKE_UNITY_BUILD_BATCH_SIZE=0 \
  -DCMAKE_DISABLE_FIND_PACKAGE_{GTest,rapidcheck,benchmark,CLI11,spdlog}=ON

expect 'Total Tests: 0' ctest --test-dir user -N
refuse '^_deps/setjit-build/(tests|bench)|^(lint|package|setjit):' ninja -C user -t targets all
refuse '-Wall|-Werror|llvm' grep 'explorer.dir.* -c ' <(ninja -C user -t commands explorer)
cmake --install user --prefix installed
[[ ! -e installed ]] || fail "setjit installs itself with its user"

cmake --build user --parallel "$(nproc)"
expect '82 states' user/explorer "$source_dir/docs/examples/philosophers.rec"
