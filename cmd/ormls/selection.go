package main

import (
	"slices"

	"github.com/spf13/cobra"

	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/source/finding"
)

// selectionFlags are the flags of the commands that print something about some models.
type selectionFlags struct {
	*targetFlags
	model, registry string
}

func addSelectionFlags(command *cobra.Command) *selectionFlags {
	flags := &selectionFlags{targetFlags: addTargetFlags(command)}
	command.Flags().StringVar(&flags.model, "model", "", "only the model with this `name`: Type, package.Type or import/path.Type")
	command.Flags().StringVar(&flags.registry, "registry", "", "only the models of the registry with this `name`")
	return flags
}

func (f *selectionFlags) selectModels(command *cobra.Command, targets []string) (*target.Selection, error) {
	parts, err := f.load(command, targets)
	if err != nil {
		return nil, err
	}
	selection, err := target.Select(parts, f.model, f.registry)
	if err == nil && len(selection.Groups) == 0 && slices.ContainsFunc(parts, (*target.Part).HasModels) {
		say(command, "no models with a table found outside tests and excluded files")
	}
	return selection, err
}

// reportProblems prints a selection's errors and warnings on standard error. It returns errFindings
// when there are errors, since what was printed is then incomplete or will not run.
func reportProblems(command *cobra.Command, selection *target.Selection) error {
	stderr := command.ErrOrStderr()
	if err := report.StyleOf(stderr).Write(stderr, report.WorkingDirectory(), selection.Problems); err != nil {
		return err
	}
	if slices.ContainsFunc(selection.Problems, func(e report.Entry) bool { return e.Severity == finding.Error }) {
		return errFindings
	}
	return nil
}

// sayAssumed says which dialects were assumed, for output that has no room for a comment.
func sayAssumed(command *cobra.Command, selection *target.Selection) {
	var said []string
	for _, group := range selection.Groups {
		if group.Assumed && !slices.Contains(said, group.Remark()) {
			said = append(said, group.Remark())
			say(command, "%s", group.Remark())
		}
	}
}
