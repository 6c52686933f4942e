package main

import "github.com/spf13/cobra"

func formulaCommands() []*cobra.Command { return nil }
