package main

import (
	"errors"

	"github.com/spf13/cobra"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/results"
)

func newRunCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "run MODEL",
		Short: "Simulate a model, with 95% intervals over replications",
		Example: `  quanta run loss.yaml
  quanta run loss.yaml --set station.quantum=0.05 --precision 0.01 --format csv
  quanta run loss.yaml --set 'sweep.station.capacity=[6, 10, 14]'`,
		Args: takes(1, 1),
	}
	flags, format, page := addSimulationFlags(cmd), addFormatFlag(cmd), addReportFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		spec, err := flags.load(args[0])
		if err != nil {
			return err
		}
		if err := page.check(args[0]); err != nil {
			return err
		}
		r, err := withOptions(cmd, func(opts experiments.Options) (*results.Results, error) {
			return experiments.Run(cmd.Context(), spec, opts)
		})
		return errors.Join(format.printResults(cmd, r, err), page.write(r))
	}
	return cmd
}
