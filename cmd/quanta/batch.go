package main

import "github.com/spf13/cobra"

func batchCommands() []*cobra.Command { return nil }
