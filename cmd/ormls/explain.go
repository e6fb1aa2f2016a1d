package main

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/spell"
)

func explainCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "explain [CODE]",
		Short: "Explain a finding's code, or list the codes",
		Args:  cobra.MaximumNArgs(1),
		ValidArgsFunction: func(_ *cobra.Command, args []string, _ string) (codes []cobra.Completion, _ cobra.ShellCompDirective) {
			for _, rule := range diagnostics.Rules() {
				if len(args) == 0 {
					codes = append(codes, cobra.CompletionWithDesc(rule.Code, rule.Title))
				}
			}
			return codes, cobra.ShellCompDirectiveNoFileComp
		},
		RunE: func(command *cobra.Command, args []string) error {
			if len(args) == 0 {
				return listRules(command.OutOrStdout())
			}
			// The text format prints a code in brackets.
			code := strings.ToLower(strings.Trim(args[0], "[]"))
			if rule := diagnostics.Lookup(code); rule != nil {
				_, err := fmt.Fprintf(command.OutOrStdout(), "%s\n%s\n", rule.Text(), diagnostics.URL(finding.Code(code)))
				return err
			}
			if nearest, ok := spell.Nearest(code, diagnostics.Codes()); ok {
				return fmt.Errorf("there is no finding code %q; did you mean %q?", args[0], nearest)
			}
			return fmt.Errorf("there is no finding code %q; ormls explain lists them", args[0])
		},
	}
}

func listRules(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, rule := range diagnostics.Rules() {
		fmt.Fprintf(table, "%s\t%s\t%s\n", rule.Code, rule.Severity, rule.Title)
	}
	return table.Flush()
}
