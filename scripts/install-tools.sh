#!/usr/bin/env bash
# Installs the checking tools into .tools. Their versions are pinned here, so that go.mod has only the product's needs.
set -euo pipefail
cd "$(dirname "$0")/.."
export GOBIN=$PWD/.tools
mkdir -p "$GOBIN"

install() {
	local name=$1 package=$2 version=$3
	[ "$(cat "$GOBIN/$name.version" 2>/dev/null)" = "$version" ] && return
	# npm has buf ready built, which spares some minutes.
	if [ "$name" = buf ] && npm install --silent --ignore-scripts --prefix "$GOBIN/npm" "@bufbuild/buf@${version#v}"; then
		ln -sf npm/node_modules/.bin/buf "$GOBIN/buf"
	else
		go install -ldflags='-s -w' -gcflags='github.com/...=-dwarf=false' "$package@$version"
	fi
	echo "$version" >"$GOBIN/$name.version"
}

install golangci-lint github.com/golangci/golangci-lint/v2/cmd/golangci-lint v2.15.0
install buf github.com/bufbuild/buf/cmd/buf v1.76.0
install protoc-gen-go google.golang.org/protobuf/cmd/protoc-gen-go v1.36.12
install apidiff golang.org/x/exp/cmd/apidiff v0.0.0-20261211212107-2c960c75c82f
