package main

import (
	"errors"
	"io/fs"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/mapped/generate"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/atomicfile"
	"github.com/ormls/ormls/internal/source/finding"
)

func generateCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "generate [flags] [TARGET...]",
		Short: "Write the code that saves and loads orm models",
		Long: "Write orm_gen.go in each package with orm models, and remove it from a package that has none left.\n\n" + targetHelp +
			"\n\nThe exit status is 1 when the models have errors or --check finds a file stale.",
	}
	flags := addTargetFlags(command)
	check := command.Flags().Bool("check", false, "write nothing, and fail if a file is not up to date")
	command.RunE = func(command *cobra.Command, targets []string) error {
		parts, err := flags.load(command, targets)
		if err != nil {
			return err
		}
		g := &generation{command: command, check: *check}
		for _, part := range parts {
			if err := g.run(part); err != nil {
				return err
			}
		}
		if g.failed {
			return errFindings
		}
		return nil
	}
	return command
}

// A generation is one run of the command. A package that fails does not stop the others.
type generation struct {
	command       *cobra.Command
	check, failed bool
}

func (g *generation) fail(path, format string, arguments ...any) {
	g.failed = true
	say(g.command, "%s "+format, append([]any{report.WorkingDirectory().Relative(path)}, arguments...)...)
}

func (g *generation) run(part *target.Part) error {
	var shown []finding.Located
	for _, p := range part.Generated.Packages {
		if !slices.ContainsFunc(p.Structs, func(m *schema.Model) bool { return part.Covers(m.Decl.Span.Path()) }) {
			continue
		}
		text, err := part.Generate(p)
		if err == nil {
			if err := g.update(p.Path, text); err != nil {
				return err
			}
			continue
		}
		fresh := slices.DeleteFunc(part.ModelErrors(p), func(f finding.Located) bool {
			return slices.ContainsFunc(shown, func(old finding.Located) bool { return old.Span == f.Span && old.Code == f.Code })
		})
		stderr := g.command.ErrOrStderr()
		if err := report.StyleOf(stderr).Write(stderr, report.WorkingDirectory(), report.Entries(part.Files, fresh)); err != nil {
			return err
		}
		shown = append(shown, fresh...)
		g.fail(p.Path, "is not generated, since %v", err)
	}
	for _, path := range part.Leftovers() {
		if part.Covers(path) {
			if err := g.update(path, ""); err != nil {
				return err
			}
		}
	}
	return nil
}

// update gives a file its text, and removes it when there is none. It leaves alone a file that is the user's.
func (g *generation) update(path, text string) error {
	data, err := os.ReadFile(path)
	switch old := string(data); {
	case err != nil && !errors.Is(err, fs.ErrNotExist):
		return err
	case generate.Same(old, text):
	case old != "" && !program.IsGenerated(path, old):
		g.fail(path, "was not written by ormls, so it is left as it was; rename it")
	case g.check && err != nil:
		g.fail(path, "does not exist; run ormls generate")
	case g.check:
		g.fail(path, "is stale; run ormls generate")
	case text == "":
		return os.Remove(path)
	default:
		return atomicfile.Write(path, []byte(text))
	}
	return nil
}
