package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/report"
)

func init() { commands = append(commands, checkCommand) }

func checkCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check [flags] [TARGET...]",
		Short: "Report the mistakes in the models",
		Long:  "Report the mistakes in the models.\n\n" + targetHelp + "\n\nThe exit status is 1 when there are errors or warnings; hints do not count.",
	}
	flags, format := addTargetFlags(command), formatFlag(command, "text", "json")
	command.RunE = func(command *cobra.Command, targets []string) error {
		parts, err := flags.load(command, targets)
		if err != nil {
			return err
		}
		var entries []report.Entry
		for _, part := range parts {
			entries = append(entries, report.Entries(part.Files, part.Selected())...)
		}
		out, write := command.OutOrStdout(), report.JSON
		if format.value == "text" {
			write = report.StyleOf(out).Write
		}
		if err := write(out, report.WorkingDirectory(), entries); err != nil {
			return err
		}
		if slices.ContainsFunc(entries, func(e report.Entry) bool { return e.Severity >= finding.Warning }) {
			return errFindings
		}
		return nil
	}
	return command
}
