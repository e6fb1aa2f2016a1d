package main

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"slices"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/spf13/cobra"

	"github.com/ormls/ormls/diagnostics"
	"github.com/ormls/ormls/internal/cli/autofix"
	"github.com/ormls/ormls/internal/cli/baseline"
	"github.com/ormls/ormls/internal/cli/report"
	"github.com/ormls/ormls/internal/cli/target"
	"github.com/ormls/ormls/internal/source/atomicfile"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/version"
)

// A check is one run of the check command.
type check struct {
	command *cobra.Command
	targets *targetFlags
	format  *choice

	fix, diff                 bool
	baselinePath, newBaseline string
	accepted                  baseline.Baseline // nil without --baseline
}

func checkCommand() *cobra.Command {
	command := &cobra.Command{
		Use:   "check [flags] [TARGET...]",
		Short: "Report the mistakes in the models",
		Long: "Report the mistakes in the models. ormls explain CODE says more about one, and a comment\n" +
			"//ormls:ignore CODE reason on its line, the line above or its type suppresses it.\n\n" + targetHelp +
			"\n\nThe exit status is 1 when there are errors or warnings, or --diff has changes to show.",
	}
	c := &check{command: command, targets: addTargetFlags(command), format: formatFlag(command, "text", "json", "sarif", "github")}
	flags := command.Flags()
	flags.BoolVar(&c.fix, "fix", false, "apply the safe fixes, and report what is left")
	flags.BoolVar(&c.diff, "diff", false, "print the safe fixes as a patch, and change nothing")
	flags.StringVar(&c.baselinePath, "baseline", "", "leave out the findings that this `file` records")
	flags.StringVar(&c.newBaseline, "write-baseline", "", "record the findings in this `file` instead of reporting them")
	command.RunE = func(_ *cobra.Command, targets []string) error { return c.run(targets) }
	return command
}

func (c *check) run(targets []string) error {
	switch {
	case c.diff && (c.format.value != "text" || c.newBaseline != ""):
		return errors.New("--diff prints a patch, and takes neither --format nor --write-baseline")
	case c.baselinePath != "" && c.newBaseline != "":
		return errors.New("--write-baseline records every finding, and takes no --baseline")
	}
	if err := c.readBaseline(); err != nil {
		return err
	}
	parts, err := c.targets.load(c.command, targets)
	if err != nil {
		return err
	}
	if c.fix || c.diff {
		if parts, err = c.applyFixes(parts); err != nil {
			return err
		}
	}
	if c.newBaseline != "" {
		return cmp.Or(c.writeBaseline(parts), allRead(parts))
	}
	var entries []report.Entry
	for _, part := range parts {
		entries = append(entries, report.Entries(part.Files, unaccepted(part, c.accepted))...)
	}
	if err := c.print(entries); err != nil {
		return err
	}
	if gone := c.accepted.Len(); gone > 0 && len(targets) == 0 {
		say(c.command, "%s has %s that no longer occurred; update it with --write-baseline", c.baselinePath, report.Count(gone, "finding"))
	}
	if err := allRead(parts); err != nil {
		return err
	}
	if slices.ContainsFunc(entries, func(e report.Entry) bool { return e.Severity >= finding.Warning }) {
		return errFindings
	}
	return nil
}

func (c *check) print(entries []report.Entry) error {
	out, base := c.command.OutOrStdout(), report.WorkingDirectory()
	switch c.format.value {
	case "json":
		return report.JSON(out, base, entries)
	case "sarif":
		return report.Tool{Version: version.String(), Rules: diagnostics.Rules()}.SARIF(out, base, entries)
	case "github":
		return report.GitHub(out, base, entries)
	}
	if c.diff { // standard output is for the patch
		out = c.command.ErrOrStderr()
	}
	style := report.StyleOf(out)
	return cmp.Or(style.Write(out, base, entries), style.Summarize(out, entries))
}

// applyFixes writes or shows the safe fixes, and returns the parts as they are afterwards.
func (c *check) applyFixes(parts []*target.Part) ([]*target.Part, error) {
	var files []autofix.File
	mended, choose := 0, func(part *target.Part) []finding.Located { return unaccepted(part, maps.Clone(c.accepted)) }
	for i, part := range parts {
		plan, err := autofix.Prepare(c.command.Context(), part, c.targets.options, choose)
		if err != nil {
			return nil, err
		}
		parts[i], files, mended = plan.Result, append(files, plan.Files...), mended+plan.Mended
	}
	if len(files) == 0 {
		return parts, nil
	}
	if c.diff {
		for _, file := range files {
			name := report.WorkingDirectory().Relative(file.Path)
			if _, err := c.command.OutOrStdout().Write(diff.Diff("a/"+name, []byte(file.Before), "b/"+name, []byte(file.After))); err != nil {
				return nil, err
			}
		}
		return nil, errFindings
	}
	if err := autofix.Write(files); err != nil {
		return nil, err
	}
	say(c.command, "fixed %s in %s", report.Count(mended, "finding"), report.Count(len(files), "file"))
	return parts, nil
}

// unaccepted returns the selected findings that a baseline does not have, and takes the others from it.
func unaccepted(part *target.Part, accepted baseline.Baseline) []finding.Located {
	findings := part.Selected()
	if accepted == nil {
		return findings
	}
	var rest []finding.Located
	for i, key := range baseline.Keys(part.Snapshot, findings) {
		if !accepted.Take(key) {
			rest = append(rest, findings[i])
		}
	}
	return rest
}

func (c *check) readBaseline() error {
	if c.baselinePath == "" {
		return nil
	}
	text, err := os.ReadFile(c.baselinePath)
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("the baseline %s does not exist; create it with --write-baseline", c.baselinePath)
	} else if err == nil {
		c.accepted, err = baseline.Decode(text)
	}
	if err != nil {
		return fmt.Errorf("cannot read the baseline %s: %w", c.baselinePath, err)
	}
	return nil
}

func (c *check) writeBaseline(parts []*target.Part) error {
	// The flag's value may be a target that was meant to follow it.
	if info, err := os.Stat(c.newBaseline); err == nil && info.Mode().IsRegular() {
		if text, err := os.ReadFile(c.newBaseline); err == nil && !baseline.Replaceable(text) {
			return fmt.Errorf("%s is not a baseline, so it is left as it was; remove it, or name another file", c.newBaseline)
		}
	}
	recorded := baseline.Baseline{}
	for _, part := range parts {
		for _, key := range baseline.Keys(part.Snapshot, part.Selected()) {
			recorded[key]++
		}
	}
	if err := atomicfile.Write(c.newBaseline, recorded.Encode()); err != nil {
		return err
	}
	say(c.command, "recorded %s in %s", report.Count(recorded.Len(), "finding"), c.newBaseline)
	return nil
}
