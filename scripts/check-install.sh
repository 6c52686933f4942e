#!/usr/bin/env bash
# Installs the last commit in each way that a user can, runs the main job with no
# repository in reach, and compiles for the other platforms.
set -euo pipefail
repo=$(cd "$(dirname "$0")/.." && pwd)
module=github.com/quanta-sim/quanta
commit=$(git -C "$repo" rev-parse HEAD)
version=v0.0.1-zip.g${commit:0:12} # Go caches a version for good, so each commit has its own.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Other modules come from Go's cache, so that nothing here asks a server for an unpublished module.
mkdir "$work/needs"
cp "$repo/go.mod" "$repo/go.sum" "$work/needs" # A copy, since "all" adds to go.sum.
go -C "$work/needs" mod download all
cache=file://$(go env GOMODCACHE)/cache/download
export GOSUMDB=off GOWORK=off GOFLAGS=-mod=mod

main_job() {
	(cd "$1" && ./quanta example limited-rr-loss >loss.yaml && ./quanta run loss.yaml >table.txt && grep -q '^gold .* ± ' table.txt)
}

echo "go install from a module zip"
versions=$work/proxy/$module/@v
mkdir -p "$versions"
git -C "$repo" archive --format=zip --prefix="$module@$version/" -o "$versions/$version.zip" HEAD
git -C "$repo" show HEAD:go.mod >"$versions/$version.mod"
echo "{\"Version\": \"$version\"}" >"$versions/$version.info"
echo "$version" >"$versions/list"
cd "$work"
GOBIN=$work/zip GOPROXY=file://$work/proxy,$cache go install "$module/cmd/quanta@$version"

echo "go install from a git URL"
git init -q --bare -b main "$work/quanta.git"
git -C "$work/quanta.git" fetch -q --update-shallow "$repo" HEAD:main
GOBIN=$work/git GOPRIVATE=$module GOPROXY=$cache GIT_ALLOW_PROTOCOL=file \
	GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0="url.file://$work/quanta.git.insteadOf" GIT_CONFIG_VALUE_0="https://$module" \
	go install "$module/cmd/quanta@$commit"

echo "a module of its own that adds a policy"
mkdir "$work/own"
git -C "$repo" show HEAD:examples/least-attained/main.go >"$work/own/main.go"
go -C "$work/own" mod init example.org/own 2>/dev/null
go -C "$work/own" mod edit -require "$module@$version"
GOPROXY=file://$work/proxy,$cache go -C "$work/own" build -o own .

rm -rf "$work/proxy" "$work/quanta.git"
main_job "$work/zip"
main_job "$work/git"
cmp "$work/zip/table.txt" "$work/git/table.txt"
"$work/own/own" >"$work/own/table.txt"
grep -q '^least_attained .* ± ' "$work/own/table.txt"

for target in darwin/arm64 windows/amd64 linux/arm64; do
	echo "compile for $target"
	# These binaries are never run, and compile in half the time unoptimized.
	GOFLAGS='' CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/} \
		go -C "$repo" build -gcflags='all=-N -l -dwarf=false' -ldflags='-s -w' -o "$work/cross" ./cmd/quanta
done
