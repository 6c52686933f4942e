package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/internal/fault"
	"github.com/quanta-sim/quanta/results"
)

func newMergeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:     "merge DIR... --out DIR",
		Short:   "Join the stores of a study's shards, and print the results",
		Example: `  quanta merge shard-1 shard-2 shard-3 --out study`,
		Args:    takes(1, -1),
	}
	out, format, page := addStoreFlag(cmd, "the store to add them to, new or not"), addFormatFlag(cmd), addReportFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *out == "" {
			return fault.Input("merge needs --out DIR, the store to join them in")
		}
		return present(cmd, format, page, slices.Concat(args, []string{out.String()}), func(opts experiments.Options) (*results.Results, error) {
			target := storeAt(cmd, out.String())
			if err := target.Merge(cmd.Context(), args, opts); err != nil {
				return nil, err
			}
			return target.Results(cmd.Context(), opts)
		})
	}
	return cmd
}
