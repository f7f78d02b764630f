#!/usr/bin/env bash
# Uses the toolkit from outside: test.sh installed|fetched|deb SOURCE BUILD
set -euo pipefail
source_folder=$2
build_folder=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

reason='the right side can answer 1; the left cannot'

# The output of the command must hold the text, whatever its exit status.
expect() {
  local output
  output=$("${@:2}" 2>&1) || true
  [[ $output == *"$1"* ]] || { printf 'expected "%s" from %s, but got:\n%s\n' "$1" "${*:2}" "$output"; exit 1; }
}

build_outside_program() {
  cp -r "$source_folder/tests/package/outside" .
  cmake -S outside -B outside/build -G Ninja "$@"
  cmake --build outside/build
  expect "no: $reason" outside/build/outside
  expect "twice: yes" outside/build/outside
}

check_prefix() {
  expect "$reason" "$1/bin/ccs" equiv "$1/share/ccs/models/call_by_need.app" shared copied
  expect 'ccs equiv' cat "$1/share/man/man1/ccs.1"
  expect '--spectrum' bash -c "source $1/share/bash-completion/completions/ccs
    COMP_WORDS=(ccs equiv --spe); COMP_CWORD=2; _ccs; echo \${COMPREPLY[*]}"
  # Nothing that is installed may lean on the checkout.
  if grep -rlF -e "$source_folder/" -e "$build_folder/" "$1/bin" "$1/include" "$1"/lib*; then exit 1; fi
}

case $1 in
  installed)
    cmake --install "$build_folder" --prefix elsewhere
    mv elsewhere prefix
    check_prefix prefix
    for header in prefix/include/ccs/*; do c++ -std=c++20 -fsyntax-only -Iprefix/include -x c++ - <<<"#include <ccs/${header##*/}>"; done
    build_outside_program -DCMAKE_PREFIX_PATH="$work/prefix"
    ;;
  fetched)
    # A repository of the files as they are now, whether or not they are committed.
    git init -q -b main repository
    cp -r "$source_folder"/{CMakeLists.txt,cmake,ccs,translate,explorer} repository
    git -C repository add .
    git -C repository -c user.name=test -c user.email=test@example.invalid -c commit.gpgsign=false commit -qm test
    build_outside_program -DCCS_URL="file://$work/repository"
    ;;
  deb)
    cpack --config "$build_folder/CPackConfig.cmake" -B .
    expect libtbb dpkg-deb --field ccs_*.deb Depends
    expect libzstd dpkg-deb --field ccs_*.deb Depends
    dpkg-deb --extract ccs_*.deb root
    check_prefix root/usr
    ;;
  *) exit 2 ;;
esac
