#!/bin/sh
# Makes the store that later versions must open, and the figures that they must
# read from it: make-fixture.sh NAME. A released fixture is never made again;
# a new format gets a new name, and the tests open every one.
set -eu
cd "$(dirname "$0")/.."
fixture=$PWD/cmd/quanta/testdata/stores/${1:?usage: make-fixture.sh NAME, such as v1}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
go build -o "$work/quanta" ./cmd/quanta
cd "$work"

# It has a sweep with an unstable point, figures by k, values from a file that is
# not kept, shards, and a second request.
printf 'size\n0.2\n0.5\n0.5\n1.1\n2.7\n' >sizes.csv
cat >model.yaml <<'MODEL'
name: A stored study
station: {policy: round_robin, quantum: 0.5, capacity: 8, when_full: wait}
classes:
  - {name: gold, weight: 2, arrival: {rate: 1}, service: {dist: empirical, file: sizes.csv, column: size}}
  - {name: standard, arrival: {dist: erlang, k: 2, mean: 1}, service: {mean: 1}}
measure: {by_k: 2, cost_rate: 0.5}
run: {jobs: 5000, seed: 7}
sweep: {load: [0.4, 0.7, 1.5]}
MODEL
./quanta run model.yaml --out store --replications 2 >/dev/null
./quanta run model.yaml --out store --replications 4 --shard 1/2
./quanta run model.yaml --out store --replications 4 --shard 2/2
./quanta run model.yaml --replications 4 --format csv >figures.csv
rm -f store/lock.quanta

rm -rf "$fixture"
mkdir -p "$fixture"
mv store figures.csv "$fixture"
printf '* -text\n' >"$fixture/.gitattributes"
