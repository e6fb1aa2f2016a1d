package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/schema"
)

func sqlCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "sql [flags] [TARGET...]",
		Short: "Print the statements that read and write orm models",
		Long: "Print each orm model's SELECT, its INSERT, UPDATE and DELETE for each table that it writes, and the\n" +
			"query that loads each of its relationships.\n\n" + targetHelp + "\n\nThe exit status is 1 when the models have errors.",
	}
	flags, format := addSelectionFlags(command), formatFlag(command, "sql", "json")
	command.RunE = func(command *cobra.Command, targets []string) error {
		selection, err := flags.selectModels(command, targets)
		if err != nil {
			return err
		}
		found := len(selection.Groups)
		selection.Groups = slices.DeleteFunc(selection.Groups, func(g *engine.Group) bool { return g.ORM != schema.Mapped || len(g.Models) == 0 })
		if found > 0 && len(selection.Groups) == 0 {
			say(command, "no orm models found; GORM and Bun write their own queries, and ormls ddl prints any table")
		}
		var text []byte
		if format.value == "json" {
			sayAssumed(command, selection)
			text = indentedJSON(sqlEntries(selection))
		} else {
			text = []byte(engine.Script(selection.Groups, func(g *engine.Group) string { return engine.SQLText(query.Annotated(g.Models, g.Dialect)) }))
		}
		if _, err := command.OutOrStdout().Write(text); err != nil {
			return err
		}
		return reportProblems(command, selection)
	}
	return command
}

type sqlEntry struct {
	Kind       query.Kind `json:"kind"`
	SQL        string     `json:"sql"`
	Model      string     `json:"model"`
	Table      string     `json:"table,omitempty"`
	Field      string     `json:"field,omitempty"`
	Dialect    string     `json:"dialect"`
	Parameters []string   `json:"parameters"`
	Results    []string   `json:"results"`
	InsertID   string     `json:"insertId,omitempty"`
	Notes      []string   `json:"notes"`
	File       string     `json:"file"`
	Line       int        `json:"line"`
}

func sqlEntries(selection *target.Selection) []sqlEntry {
	entries, base := []sqlEntry{}, report.WorkingDirectory()
	for _, group := range selection.Groups {
		for _, model := range group.Models {
			for _, s := range query.Statements(model, group.Dialect) {
				entry := sqlEntry{
					Kind: s.Kind, SQL: s.SQL, Model: model.ID(), Dialect: group.Dialect.String(), InsertID: s.InsertID,
					Parameters: append([]string{}, s.Parameters...), Results: append([]string{}, s.Results...), Notes: append([]string{}, s.Notes...),
				}
				place := model.Decl.Name
				if s.Table != nil {
					entry.Table = s.Table.Name
				}
				if s.Field != nil {
					entry.Field = s.Field.Name
					if s.Field.Model == model {
						place = s.Field.Outermost().Span()
					}
				}
				entry.File, entry.Line = selection.Place(group, place)
				entry.File = base.Relative(entry.File)
				entries = append(entries, entry)
			}
		}
	}
	return entries
}
