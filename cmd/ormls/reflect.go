package main

import (
	"errors"
	"io"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/db/database"
	"github.com/ormls/ormls/internal/db/modelgen"
	"github.com/ormls/ormls/internal/source/atomicfile"
)

func reflectCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "reflect [flags] URL",
		Short: "Write orm models for the tables of a database",
		Long:  "Write orm models for the tables of a database, with their keys, indexes, enums and relationships.\n\n" + urlHelp,
	}
	var options modelgen.Options
	var selection modelgen.Selection
	flags := command.Flags()
	flags.StringVar(&options.Package, "package", "models", "the `name` of the Go package")
	flags.BoolVar(&options.Tables, "tables", false, "write orm.Table declarations instead of models")
	flags.StringSliceVar(&options.Prefixes, "strip-prefix", nil, "leave these `prefixes` of tables out of Go names")
	flags.StringSliceVar(&selection.Schemas, "schema", nil, "only these `schemas`; by default the one that the URL names, else all")
	flags.StringSliceVar((*[]string)(&selection.Include), "include", nil, "only the tables that match these `patterns`, as in users,audit.*")
	flags.StringSliceVar((*[]string)(&selection.Exclude), "exclude", nil, "leave out the tables that match these `patterns`")
	output := flags.StringP("output", "o", "", "write to this `file`")
	connect(command, func(c *connection, rest []string) error {
		if len(rest) > 0 {
			return errors.New("reflect takes only a URL; choose tables with --include")
		}
		if err := modelgen.CheckPackage(options.Package); err != nil {
			return err
		}
		var tables *catalog.Catalog
		if err := c.read(command, func(r *database.Reader) (err error) {
			tables, err = selection.Read(r)
			return err
		}); err != nil {
			return err
		}
		if len(tables.Tables) == 0 {
			say(command, "no tables found")
		}
		code, err := modelgen.Source(command.Context(), tables, options)
		if err != nil {
			return err
		}
		if *output != "" {
			return atomicfile.Write(*output, []byte(code))
		}
		_, err = io.WriteString(command.OutOrStdout(), code)
		return err
	})
	return command
}
