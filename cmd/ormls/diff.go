package main

import (
	"errors"
	"io"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/db/database"
	"github.com/ormls/ormls/internal/db/drift"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

func diffCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "diff [flags] URL [TARGET...]",
		Short: "Print the SQL that would bring a database to the models",
		Long: "Print the SQL that would bring a database to the models. A statement that can change or lose a value has a\n\"-- " + drift.LossMark +
			"\" comment. The script does all of it or nothing. The exit status is 1 when there is any SQL.\n\n" +
			urlHelp + "\n\n" + targetHelp,
	}
	var options drift.Options
	models := addSelectionFlags(command)
	_ = command.Flags().MarkHidden("dialect") // the URL decides; it fails only for a flag that does not exist
	command.Flags().BoolVar(&options.DropTables, "drop-tables", false, "also drop the tables that no model mentions, except those of migration tools")
	command.Flags().StringSliceVar((*[]string)(&options.Exclude), "exclude", nil,
		"leave alone the tables that match these `patterns`, as in migrations,audit.*")
	command.Flags().StringArrayVar(&options.Renames, "rename", nil,
		"keep the data of a renamed column or table: `table.old=new` or old_table=new_table; repeatable")
	command.MarkFlagsMutuallyExclusive("model", "drop-tables")
	connect(command, func(c *connection, targets []string) error {
		groups, err := modelsToCompare(command, models, c, targets)
		if err != nil {
			return err
		}
		var plan *drift.Plan
		if err := c.read(command, func(r *database.Reader) (err error) {
			plan, err = drift.Compare(r, groups, options)
			return err
		}); err != nil {
			return err
		}
		for _, remark := range plan.Remarks {
			say(command, "%s", remark)
		}
		if _, err := io.WriteString(command.OutOrStdout(), plan.String()); err != nil || len(plan.Statements) == 0 {
			return err
		}
		return errFindings
	})
	return command
}

// modelsToCompare refuses orm models with errors, whose tables are anyone's guess. GORM and Bun make
// something definite of a mistake, so their errors are only shown.
func modelsToCompare(command *cobra.Command, flags *selectionFlags, c *connection, targets []string) ([]*engine.Group, error) {
	if command.Flags().Changed("dialect") && flags.options.Dialect != c.address.Dialect {
		return nil, errors.New("--dialect names another database than the URL does")
	}
	flags.options.Dialect = c.address.Dialect
	selection, err := flags.selectModels(command, targets)
	if err != nil {
		return nil, err
	}
	groups, err := drift.OneDatabase(selection.Groups)
	if err != nil {
		return nil, err
	}
	selection.Problems = slices.DeleteFunc(selection.Problems, func(e report.Entry) bool { return e.Severity < finding.Error })
	switch err := reportProblems(command, selection); {
	case errors.Is(err, errFindings) && slices.ContainsFunc(groups, func(g *engine.Group) bool { return g.ORM == schema.Mapped }):
		return nil, errors.New("the models have errors, so they are not compared")
	case err != nil && !errors.Is(err, errFindings):
		return nil, err
	}
	return groups, nil
}
