package main

import (
	"context"
	"errors"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/quanta-sim/quanta/experiments"
	"github.com/quanta-sim/quanta/experiments/papers"
)

func newReproduceCommand() *cobra.Command {
	names := papers.Names()
	cmd := &cobra.Command{
		Use:   "reproduce [PAPER]... --out DIR",
		Short: "Redraw the figures of five papers, and test their claims",
		Long: "Redraw the figures of five papers, and test their claims. Each gets a page, with its\n" +
			"charts, data and model files. With no PAPER, all are done:\n\n  " + strings.Join(names, "\n  "),
		Example: `  quanta reproduce --out papers
  quanta reproduce time-sharing --quick --out papers`,
		ValidArgs: names,
	}
	var opts papers.Options
	dir := cmd.Flags().String("out", "", "write the pages into `DIR`")
	cmd.Flags().BoolVar(&opts.Quick, "quick", false, "simulate a twentieth of the jobs")
	cmd.Flags().Uint64Var(&opts.Seed, "seed", 0, "name the random streams by `N`, from 1 (default the model files' own)")
	addWorkersFlag(cmd)
	format := addFormatFlag(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		claims, err := withOptions(cmd, func(run experiments.Options) (papers.Claims, error) {
			opts.Papers, opts.Workers, opts.Progress = args, run.Workers, run.Progress
			return papers.Reproduce(cmd.Context(), *dir, opts)
		})
		if errors.Is(err, context.Canceled) {
			return errors.New("interrupted; nothing was written")
		}
		if err != nil {
			return err
		}
		defer cmd.PrintErrln("The pages start at", filepath.Join(*dir, "index.html"))
		return format.print(cmd, claims, nil)
	}
	return cmd
}
