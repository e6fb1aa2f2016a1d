package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/ide/diagram"
)

func diagramCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "diagram [flags] [TARGET...]",
		Short: "Print a Mermaid diagram of tables, keys and inheritance",
		Long: "Print a Mermaid entity-relationship diagram of the models' tables, keys and inheritance.\n\n" + targetHelp +
			"\n\nThe exit status is 1 when the models have errors.",
	}
	flags := addSelectionFlags(command)
	command.RunE = func(command *cobra.Command, targets []string) error {
		selection, err := flags.selectModels(command, targets)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprint(command.OutOrStdout(), diagram.Mermaid(selection.Groups)); err != nil {
			return err
		}
		return reportProblems(command, selection)
	}
	return command
}
