#!/usr/bin/env bash
# Installs the Debian packages that are missing, builds, and does one job.
set -euo pipefail
cd "$(dirname "$0")"

usage="usage: ./build.sh JOB
  demo            build build/bin/ccs and show its main job
  test            build, and run the test suite
  sanitize        run the test suite under AddressSanitizer and UBSan
  lint            run clang-format and clang-tidy
  bench [ARGS]    compare with Spin, Hugs and mCRL2 (./build.sh bench --help)"

install() {
  local missing=() package as_root=()
  for package in "$@"; do
    dpkg-query -W -f='${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  if ! command -v apt-get >/dev/null; then
    echo "This is not Debian, so going on in the hope that you have: ${missing[*]}" >&2
    return 0
  fi
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

configure() {
  install g++ cmake ninja-build libboost1.81-dev libboost-json1.81-dev libcli11-dev libfmt-dev libtbb-dev \
    libgtest-dev libgmock-dev graphviz
  cmake --preset "$1" --log-level=WARNING >/dev/null
}

build() {
  configure "$1"
  cmake --build --preset "$1" --parallel "$(nproc)" --target "${@:2}"
}

case "${1:-}" in
  demo)
    build release ccs
    printf '\n$ cat models/call_by_need.app\n'
    grep -v '^--' models/call_by_need.app
    printf '\n$ build/bin/ccs equiv models/call_by_need.app shared copied\n'
    # "No" is the right answer here, and its exit status is 1.
    build/bin/ccs equiv models/call_by_need.app shared copied || [ $? -eq 1 ]
    ;;
  test)
    build release all
    ctest --preset release --parallel "$(nproc)"
    ;;
  sanitize)
    build sanitize ccs_tests
    ctest --preset sanitize --parallel "$(nproc)"
    ;;
  lint)
    install git clang-format clang-tidy
    configure release
    git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
    git ls-files -z '*.cpp' | xargs -0 -n 1 -P "$(nproc)" clang-tidy -p build --quiet
    ;;
  bench)
    install spin hugs gcc
    build release ccs ccs_bench
    build/bin/ccs_bench "${@:2}"
    ;;
  *)
    echo "$usage" >&2
    exit 2
    ;;
esac
