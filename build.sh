#!/usr/bin/env bash
# Installs the Debian packages that are missing, builds, and does one job.
set -euo pipefail
cd "$(dirname "$0")"

usage="usage: ./build.sh JOB
  demo            build build/bin/ccs and show its main job
  test            build, and run the test suite
  cluster         install Open MPI, and build build/bin/ccs-mpi
  cluster test    and run its tests under mpirun
  package         build a Debian package, build/ccs_*.deb
  sanitize        run the test suite under AddressSanitizer and UBSan
  browser         run the workbench's tests in Chromium
  lint            run the formatters and linters
  fuzz [SECONDS]  fuzz each parser for that long (default: 60)
  bench [ARGS]    compare with Spin, Hugs and mCRL2 (./build.sh bench --help)
  bench laws      score the prover on labelled laws
  bench cluster   measure how ccs-mpi scales"
page=cli/workbench/page
cluster=OFF

refuse() {
  echo "$usage" >&2
  exit 2
}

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
  if [ "$(id -u)" -ne 0 ]; then
    as_root=(sudo)
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      exit 1
    fi
  fi
  echo "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

configure() {
  # A Node.js from elsewhere will do, and Debian's would conflict with it.
  local node=(nodejs npm)
  ! command -v npm >/dev/null || node=()
  install g++ cmake ninja-build pkgconf git file dpkg-dev libboost1.81-dev libboost-json1.81-dev libcli11-dev \
    libfmt-dev libtbb-dev libedit-dev libutf8proc-dev libz3-dev zlib1g-dev libzstd-dev libcereal-dev \
    libcpp-httplib-dev libgtest-dev libgmock-dev graphviz iverilog "${node[@]}"
  cmake --preset "$1" -DCCS_BUILD_CLUSTER="$cluster" --log-level=WARNING >/dev/null
}

build() {
  configure "$1"
  cmake --build --preset "$1" --parallel "$(nproc)" --target "${@:2}"
}

# Every other job leaves ccs-mpi out, and so needs no MPI.
with_mpi() {
  install openmpi-bin libopenmpi-dev
  cluster=ON
}

# The limits on nesting fit the usual stack, but a sanitizer makes each frame several times as large.
widen_stack() { ulimit -S -s 131072; }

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
    install ghc
    build release all
    ctest --preset release --parallel "$(nproc)"
    ;;
  cluster)
    case "${2:-}" in
      "")
        with_mpi
        build release ccs ccs-mpi
        ;;
      test)
        with_mpi
        install iproute2
        build release ccs_cluster_tests
        ctest --preset release --parallel "$(nproc)" --label-regex cluster --no-tests=error
        ;;
      *) refuse ;;
    esac
    ;;
  sanitize)
    install clang libclang-rt-14-dev
    build sanitize ccs_tests
    widen_stack
    ctest --preset sanitize --parallel "$(nproc)"
    ;;
  package)
    build release ccs_manual
    cpack --config build/CPackConfig.cmake -B build
    ;;
  browser)
    install chromium fonts-dejavu-core
    build release ccs
    npm --prefix "$page" test
    ;;
  lint)
    install clang-format clang-tidy
    with_mpi
    build release ccs
    git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
    npm --prefix "$page" run lint
    # The compiler's units, each a whole folder, but for the page's bytes. Only the fuzzers' build has their entry.
    { grep -oP '"file": "\K[^"]+' build/compile_commands.json | grep -v /embedded.cpp; echo tests/fuzz/entry.cpp; } |
      xargs -d '\n' -n 1 -P "$(nproc)" clang-tidy -p build --quiet
    clang-tidy --quiet tests/package/outside/main.cpp -- -std=c++20 -I{ccs,translate,explorer,translate/prover}/include
    ;;
  fuzz)
    install clang libclang-rt-14-dev
    build fuzz ccs_fuzz
    widen_stack
    for seeds in tests/fuzz/seeds/*; do
      corpus=build-fuzz/corpus/${seeds##*/}
      mkdir -p "$corpus"
      CCS_FUZZ_TARGET=${seeds##*/} build-fuzz/bin/ccs_fuzz -max_total_time="${2:-60}" -timeout=20 -verbosity=0 -print_funcs=0 \
        -artifact_prefix="$corpus-" "$corpus" "$seeds"
    done
    ;;
  bench)
    programs=(ccs ccs_bench)
    [[ "${2:-}" =~ ^(laws|cluster) ]] || install spin hugs gcc
    if [[ " $*" = *" cluster"* ]]; then
      with_mpi
      programs+=(ccs-mpi)
    fi
    build release "${programs[@]}"
    build/bin/ccs_bench "${@:2}"
    ;;
  *) refuse ;;
esac
