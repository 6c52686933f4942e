package main

import (
	"bytes"
	"context"
	"errors"
	"os"
	"runtime/pprof"
	"strings"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/model"
)

// writeProfile profiles all the workloads, so that the compiler favours none.
func writeProfile(path string) error {
	var profile bytes.Buffer
	if err := pprof.StartCPUProfile(&profile); err != nil {
		return err
	}
	var err error
	for _, w := range workloads() {
		err = errors.Join(err, w.simulate("run={jobs: 1e6, replications: 30}"))
	}
	pprof.StopCPUProfile()
	if err != nil {
		return err
	}
	return os.WriteFile(path, profile.Bytes(), 0o644)
}

func (w workload) simulate(run string) error {
	spec, err := model.Read(w.name, strings.NewReader(w.model))
	if err != nil {
		return err
	}
	for _, setting := range append([]string{run}, w.settings...) {
		key, value, _ := strings.Cut(setting, "=")
		if err := spec.Set(key, value); err != nil {
			return err
		}
	}
	_, err = experiments.Run(context.Background(), spec, experiments.Options{Workers: 1})
	return err
}
