package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/db/database"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/sql/dialect"
)

const targetHelp = `A target is a package pattern, a directory or a file; the default is ./... The whole module or
go.work around it is analysed, and the targets select what is printed.`

// targetFlags are the flags of every command that reads models.
type targetFlags struct{ options engine.Options }

func addTargetFlags(command *cobra.Command) *targetFlags {
	flags := &targetFlags{}
	command.Flags().Var(dialectFlag{&flags.options.Dialect}, "dialect", "the database; wins over registries, .ormls.yaml and go.mod")
	command.Flags().StringSliceVar(&flags.options.BuildTags, "tags", nil, "build `tags`, besides those of .ormls.yaml")
	completeFlag(command, "dialect", dialect.Names())
	return flags
}

// load analyses the targets. It says on standard error what it could not read, and if there are no models.
func (f *targetFlags) load(command *cobra.Command, targets []string) ([]*target.Part, error) {
	if slices.ContainsFunc(targets, database.IsAddress) {
		return nil, errors.New("a target looks like the URL of a database; write a package pattern, a directory or a file")
	}
	f.options.Downloading = func(message string) { say(command, "%s", message) }
	parts, err := target.Load(command.Context(), targets, f.options)
	base := report.WorkingDirectory()
	if mistake := (*config.Error)(nil); errors.As(err, &mistake) {
		mistake.Path = base.Relative(mistake.Path)
	}
	if err != nil {
		return nil, err
	}
	var skipped []string
	for _, part := range parts {
		for _, notice := range part.Notices {
			say(command, "%s", notice)
		}
		for _, broken := range part.Among(part.Broken) {
			say(command, "%s:%s", base.Relative(broken.Path), broken.Cause)
		}
		if !part.HasModels() {
			for _, excluded := range part.Among(part.Excluded) {
				say(command, "%s", excluded.Notice(base.Relative(excluded.Path)))
			}
		}
		for _, dir := range part.Skipped() {
			if !slices.ContainsFunc(parts, func(other *target.Part) bool { return other.Root == dir }) {
				skipped = append(skipped, base.Relative(dir))
			}
		}
	}
	if !slices.ContainsFunc(parts, (*target.Part).HasModels) {
		if len(targets) == 0 {
			targets = []string{"./..."}
		}
		say(command, "no models found in %s", strings.Join(targets, " "))
		if len(skipped) > 0 {
			say(command, "these are other modules, which are read only when named: %s", strings.Join(skipped, " "))
		}
	}
	return parts, nil
}

// allRead fails if a selected file could not be read, since a mistake in it would pass.
func allRead(parts []*target.Part) error {
	for _, part := range parts {
		if unread := part.Among(part.Unread); len(unread) > 0 {
			name := report.WorkingDirectory().Relative(unread[0].Path)
			return fmt.Errorf("%s was not checked; if it has no models, list it under exclude in .ormls.yaml", name)
		}
	}
	return nil
}

// say prints a line on standard error.
func say(command *cobra.Command, format string, args ...any) {
	fmt.Fprintln(command.ErrOrStderr(), "ormls:", fmt.Sprintf(format, args...))
}
