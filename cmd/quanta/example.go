package main

import (
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/quanta-sim/quanta/examples"
	"github.com/quanta-sim/quanta/internal/text"
)

func newExampleCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "example [NAME]",
		Short: "List the built-in example models, or print one",
		Example: `  quanta example
  quanta example limited-rr-loss > loss.yaml`,
		Args:      takes(0, 1),
		ValidArgs: examples.Names(),
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			var out string
			if len(args) == 0 {
				out = listExamples()
			} else if out, err = examples.Text(args[0]); err != nil {
				return err
			}
			_, err = io.WriteString(cmd.OutOrStdout(), out)
			return err
		},
	}
}

func listExamples() string {
	var rows [][]string
	for _, name := range examples.Names() {
		file, _ := examples.Text(name) // The name is one of its own.
		_, title, _ := strings.Cut(file, "\nname: ")
		title, _, _ = strings.Cut(title, "\n")
		rows = append(rows, []string{name, title})
	}
	return text.Grid(rows)
}
