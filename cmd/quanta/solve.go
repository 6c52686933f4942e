package main

import (
	"github.com/spf13/cobra"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/results"
)

func newSolveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve MODEL",
		Short: "Answer a model by the exact formula that fits it, without simulating",
		Example: `  quanta solve mm1.yaml
  quanta solve loss.yaml --set station.policy=ps --set station.capacity=30 --format csv`,
		Args: takes(1, 1),
	}
	flags, format, page := addModelFlags(cmd), addFormatFlag(cmd), addReportFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		spec, err := flags.load(args[0])
		if err != nil {
			return err
		}
		return present(cmd, format, page, args, func(opts experiments.Options) (*results.Results, error) {
			return experiments.Solve(cmd.Context(), spec, opts)
		})
	}
	return cmd
}
