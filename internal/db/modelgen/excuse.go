package modelgen

import (
	"context"
	"fmt"
	"go/format"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/source/finding"
)

// flaws are the codes of the findings that a working database can deserve, such as a foreign key
// from an INTEGER to a BIGINT. Any other would be a mistake in the code, and must not be hidden.
var flaws = []finding.Code{
	finding.DefaultValue, finding.DialectUnsupported, finding.DuplicateName, finding.ForeignKeyTarget, finding.ForeignKeyType, finding.SetNullNotNull,
	finding.NullabilityMismatch, finding.RelationshipOverlap,
}

// excusable also takes the database's word for the names in its own SQL.
func excusable(code finding.Code, line string) bool {
	return slices.Contains(flaws, code) || code == finding.UnknownField &&
		slices.ContainsFunc([]string{"sql:", "check:", "computed:", "expr:", "where:"}, func(option string) bool { return strings.Contains(line, option) })
}

// excuse checks the code, and puts an //ormls:ignore above each line that shows a flaw of the database.
func excuse(ctx context.Context, code string) (string, error) {
	findings, err := check(ctx, code)
	if err != nil {
		return "", err
	}
	lines, codes := strings.Split(code, "\n"), map[int][]string{}
	for _, found := range findings {
		line, _ := found.At.File.Position(found.At.Start)
		if found.Severity >= finding.Warning && excusable(found.Code, lines[line]) && !slices.Contains(codes[line], string(found.Code)) {
			codes[line] = append(codes[line], string(found.Code))
		}
	}
	if len(codes) == 0 {
		return code, nil
	}
	for line, list := range codes {
		lines[line] = "//ormls:ignore " + strings.Join(list, ",") + " the database has it so\n" + lines[line]
	}
	formatted, err := format.Source([]byte(strings.Join(lines, "\n")))
	return string(formatted), err
}

func check(ctx context.Context, code string) ([]finding.Located, error) {
	path := filepath.Join(os.TempDir(), "ormls-reflect", "models.go") // never on disk
	workspace := engine.OpenFile(path)
	workspace.SetOverlay(path, code)
	snapshot, err := workspace.Snapshot(ctx, engine.Options{})
	if err != nil {
		return nil, fmt.Errorf("checking the models: %w", err)
	}
	return snapshot.Findings, nil
}
