#!/usr/bin/env bash
# Fails if the Go API or the protobuf schema breaks what was released, or if api/ or the generated code is stale.
#   scripts/check-api.sh --list      rewrites api/api.txt after a compatible change
#   scripts/check-api.sh --release   also makes today's API the one that must be kept
set -euo pipefail
cd "$(dirname "$0")/.."
export PATH=$PWD/.tools:$PATH
module=$(go list -m)

listing() {
	for package in $(go list -f '{{if ne .Name "main"}}{{.ImportPath}}{{end}}' ./... | grep -v /internal/); do
		echo "package $package"
		go doc -all "$package" | sed -n '/^[A-Z]*S$/,$p' | sed -E 's|[[:space:]]*//.*||' | grep -Ev '^(    |[A-Z]+$|$)' | tr -s ' '
		echo
	done
}

case ${1:-} in
--release)
	GOFLAGS=-trimpath apidiff -m -w api/released.apidiff "$module"
	buf build --exclude-source-info -o api/released.binpb
	listing >api/api.txt
	;;
--list) listing >api/api.txt ;;
esac

broken=$(apidiff -m -incompatible api/released.apidiff "$module" 2> >(grep -v '^Ignoring internal package' >&2))
if [ -n "$broken" ]; then
	printf 'Incompatible with the released API:\n%s\n' "$broken" >&2
	exit 1
fi
listing | diff -u api/api.txt -

buf lint
buf breaking --against api/released.binpb
generated=$(mktemp -d)
trap 'rm -rf "$generated"' EXIT
buf generate -o "$generated"
for file in "$generated"/internal/pb/*; do diff -u "internal/pb/$(basename "$file")" "$file"; done
