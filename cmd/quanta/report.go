package main

import (
	"github.com/spf13/cobra"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/results"
)

func newReportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "report DIR",
		Short: "Print the results in a store, without simulating",
		Example: `  quanta report study
  quanta report study --format csv --report study.html`,
		Args: takes(1, 1),
	}
	format, page := addFormatFlag(cmd), addReportFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return present(cmd, format, page, args, func(opts experiments.Options) (*results.Results, error) {
			return storeAt(cmd, args[0]).Results(cmd.Context(), opts)
		})
	}
	return cmd
}
