package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/atomicfile"
)

func ddlCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "ddl [flags] [TARGET...]",
		Short: "Print the statements that create the models' tables",
		Long: "Print the statements that create the models' tables, in an order that runs.\n\n" + targetHelp +
			"\n\nThe exit status is 1 when the models have errors or --check finds the file stale.",
	}
	flags, format := addSelectionFlags(command), formatFlag(command, "sql", "json")
	output := command.Flags().StringP("output", "o", "", "write to this `file`, unless the models have errors or unknown types")
	check := command.Flags().Bool("check", false, "write nothing, and fail if the file of --output is not up to date")
	command.RunE = func(command *cobra.Command, targets []string) error {
		if *check && *output == "" {
			return errors.New("--check needs --output, the file to compare with")
		}
		selection, err := flags.selectModels(command, targets)
		if err != nil {
			return err
		}
		var text []byte
		if format.value == "json" {
			sayAssumed(command, selection)
			text = indentedJSON(ddlEntries(selection))
		} else {
			text = []byte(engine.Script(selection.Groups, func(g *engine.Group) string { return engine.SQLText(g.DDL()) }))
		}
		if *output == "" {
			if _, err := command.OutOrStdout().Write(text); err != nil {
				return err
			}
			return reportProblems(command, selection)
		}
		switch err := reportProblems(command, selection); {
		case err == nil && len(selection.Gaps) > 0:
			outcome := map[bool]string{true: "cannot be checked", false: "is left as it was"}[*check]
			return fmt.Errorf("%s %s, since %s", *output, outcome, source.OneLine(strings.Join(selection.Gaps[:min(len(selection.Gaps), 3)], ", and ")))
		case *check:
			return cmp.Or(checkCurrent(command, *output, text), err)
		case err != nil:
			say(command, "%s is left as it was, since the models have errors", *output)
			return err
		case len(selection.Groups) == 0:
			return fmt.Errorf("%s is left as it was, since there is nothing to write", *output)
		}
		return atomicfile.Write(*output, text)
	}
	return command
}

type ddlEntry struct {
	SQL      string   `json:"sql"`
	Table    string   `json:"table"`
	Model    string   `json:"model"`
	Registry string   `json:"registry"`
	Dialect  string   `json:"dialect"`
	Notes    []string `json:"notes"`
	File     string   `json:"file"`
	Line     int      `json:"line"`
}

func ddlEntries(selection *target.Selection) []ddlEntry {
	entries, base := []ddlEntry{}, report.WorkingDirectory()
	for _, group := range selection.Groups {
		for _, statement := range group.DDL() {
			model := statement.Table.Model
			file, line := selection.Place(group, model.Decl.Name)
			entry := ddlEntry{
				SQL: statement.SQL, Table: statement.Table.Name, Model: model.ID(), Dialect: group.Dialect.String(),
				Notes: append([]string{}, statement.Notes...), File: base.Relative(file), Line: line,
			}
			if group.Registry != nil {
				entry.Registry = group.Registry.Name
			}
			entries = append(entries, entry)
		}
	}
	return entries
}

// checkCurrent compares a file with what would be written, apart from what Git and editors may do to it.
func checkCurrent(command *cobra.Command, path string, want []byte) error {
	plain := func(text []byte) [][]byte {
		text = bytes.ReplaceAll(bytes.TrimPrefix(text, []byte(source.BOM)), []byte("\r\n"), []byte("\n"))
		return bytes.Split(bytes.TrimRight(text, "\n"), []byte("\n"))
	}
	text, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		say(command, "%s does not exist; run the same command without --check to write it", path)
		return errFindings
	} else if err != nil {
		return err
	}
	has, wanted := plain(text), plain(want)
	for i := range max(len(has), len(wanted)) {
		if i >= min(len(has), len(wanted)) || !bytes.Equal(has[i], wanted[i]) {
			say(command, "%s is stale from line %d; run the same command without --check to update it", path, i+1)
			return errFindings
		}
	}
	return nil
}
