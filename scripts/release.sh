#!/usr/bin/env bash
# Builds the release archives of the commit that is checked out, and their checksums. Needs Go and git.
#
#   scripts/release.sh [VERSION [FOLDER]]
#
# VERSION is what 'fitq version' will print, by default the nearest tag. FOLDER is release/ by default.
# PLATFORMS='linux/amd64 darwin/arm64' builds only those.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
version=${1:-$(git -C "$root" describe --tags --always)}
out=${2:-$root/release}
platforms=${PLATFORMS:-$(echo {linux,darwin,windows}/{amd64,arm64})}

if [[ ! $version =~ ^[A-Za-z0-9._+-]+$ ]]; then
  echo "release.sh: '$version' cannot be part of a file's name; give a version such as v1.0.0" >&2
  exit 2
fi
if [ -n "$(git -C "$root" status --porcelain)" ]; then
  echo "release.sh: the checkout has changes that are not committed; commit or stash them" >&2
  exit 1
fi
mkdir -p "$out"
out=$(cd "$out" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$root"

# licences prints those of Go and of every module in the binary, which must travel with it.
licences() {
  {
    echo "Go $(go env GOROOT)"
    go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./cmd/fitq | sort -u
  } | while read -r module folder; do
    find "$folder" -maxdepth 1 -type f \( -iname 'licen[cs]e*' -o -iname 'copying*' -o -iname 'notice*' \) | sort |
      while read -r file; do
        printf '\n==== %s: %s ====\n\n' "$module" "${file##*/}"
        cat "$file"
      done
  done
}

archives=()
for platform in $platforms; do
  export GOOS=${platform%/*} GOARCH=${platform#*/} CGO_ENABLED=0
  name=fitq_${version}_${GOOS}_$GOARCH
  binary=$work/fitq format=tar.gz
  if [ "$GOOS" = windows ]; then
    binary=$work/fitq.exe format=zip
  fi
  go build -trimpath -ldflags "-s -w -X github.com/fitq/fitq/cmd/fitq/internal/version.release=$version" -o "$binary" ./cmd/fitq
  licences >"$work/THIRD_PARTY.txt"
  git archive --format="$format" --prefix="$name/" --add-file="$binary" --add-file="$work/THIRD_PARTY.txt" \
    -o "$out/$name.$format" HEAD README.md CONTRIBUTING.md LICENSE docs examples ':!*_test.go'
  archives+=("$name.$format")
  echo "$out/$name.$format"
done

cd "$out"
if command -v sha256sum >/dev/null; then sha256sum "${archives[@]}"; else shasum -a 256 "${archives[@]}"; fi >SHA256SUMS
echo "$out/SHA256SUMS"
