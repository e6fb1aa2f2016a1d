package main

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ide"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

func tablesCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "tables [flags] [TARGET...]",
		Short: "List which structs are tables, and why",
		Long: "List the structs that ormls reads, and say of each GORM or Bun struct why it is a table or is none.\n" +
			"The comment //ormls:table or //ormls:no-table above a struct overrules that.\n\n" + targetHelp,
	}
	flags, format := addTargetFlags(command), formatFlag(command, "text", "json")
	model := command.Flags().String("model", "", "only the struct with this `name`: Type, package.Type or import/path.Type")
	command.RunE = func(command *cobra.Command, targets []string) error {
		parts, err := flags.load(command, targets)
		if err != nil {
			return err
		}
		entries := []tableEntry{}
		for _, part := range parts {
			for _, found := range part.Structs(engine.Filter{Name: *model, File: part.Covers}) {
				entries = append(entries, describeStruct(part, found))
			}
		}
		slices.SortStableFunc(entries, func(a, b tableEntry) int { return cmp.Or(cmp.Compare(a.File, b.File), a.Line-b.Line) })
		if len(entries) == 0 && *model != "" {
			return fmt.Errorf("no struct %q in the targets has an ORM's tag or reaches an ORM; if it is a table, write //ormls:table above it", *model)
		}
		var text strings.Builder
		if format.value == "json" {
			text.Write(indentedJSON(entries))
		} else {
			for _, entry := range entries {
				fmt.Fprintln(&text, source.OneLine(entry.line))
			}
		}
		_, err = fmt.Fprint(command.OutOrStdout(), text.String())
		return err
	}
	return command
}

type tableEntry struct {
	Model    string `json:"model"`
	ORM      string `json:"orm"`
	Table    string `json:"table"`
	Ground   string `json:"ground"`
	Reason   string `json:"reason"`
	Evidence string `json:"evidence"`
	Remark   string `json:"remark"`
	File     string `json:"file"`
	Line     int    `json:"line"`

	line string // of the text format
}

func describeStruct(part *target.Part, model *schema.Model) tableEntry {
	base := report.WorkingDirectory()
	file, line := part.Place(model.Decl.Name)
	e := tableEntry{Model: model.ID(), ORM: model.ORM.String(), File: base.Relative(file), Line: line}
	if model.Table != nil {
		e.Table = model.Table.QualifiedName()
	}
	e.line = fmt.Sprintf("%s:%d: %s: ", e.File, e.Line, model.Name())
	why, explained := ide.Why(part.Snapshot, model)
	if !explained {
		e.line += ide.Summary(model)
		return e
	}
	e.Ground, e.Reason, e.Remark = why.Ground, why.Reason, why.Remark
	if model.Table == nil {
		e.line += "no table, because " + why.Reason
	} else {
		e.line += "table " + e.Table + ", because " + why.Reason
	}
	if why.At.Valid() {
		file, line = part.Place(why.At)
		e.Evidence = fmt.Sprintf("%s:%d", base.Relative(file), line)
		e.line += " (" + e.Evidence + ")"
	}
	if why.Remark != "" {
		e.line += "; it is " + why.Remark
	}
	return e
}
