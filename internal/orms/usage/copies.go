package usage

import (
	"go/types"
	"path/filepath"
	"slices"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
)

// CopyNote goes with the table of a migration's copy.
const CopyNote = "this is the table as one migration has it; a later one may change or drop it"

// markCopies finds the structs as they stood when some migration was written: those that are declared
// in one, and that no other code uses. A name with "migration" in it is not enough, since a small project
// keeps its only models beside the function that migrates them, and some are about birds.
func markCopies(structs []*Struct, evidence *Evidence) {
	models := slices.DeleteFunc(slices.Clone(structs), func(s *Struct) bool { return s.Role != schema.RoleModel })
	names := map[string]int{}
	for _, s := range models {
		if !s.inTest() && s.TableName != "" {
			names[s.TableName]++
		}
	}
	repeats := func(s *Struct) bool {
		return s.Verdict.Ground == schema.Displaced || s.Role == schema.RoleModel && names[s.TableName] > 1
	}
	candidates := slices.DeleteFunc(slices.Clone(structs), func(s *Struct) bool { return s.live || s.Decl.Directive.Includes })
	history := map[*types.Package]bool{} // the packages that keep earlier versions of the tables
	for _, s := range candidates {
		pkg := s.Decl.Object.Pkg()
		if !history[pkg] && (s.versioned || repeats(s) || calls.Versioned(s.Decl.Span.Path()) || calls.Dated(pkg.Path())) {
			history[pkg] = calls.MigrationPackage(pkg.Path())
		}
	}
	for _, s := range candidates {
		path := s.Decl.Span.Path()
		s.Copy = s.Decl.Local && s.Role == schema.RoleModel || history[s.Decl.Object.Pkg()] || repeats(s) && calls.MigrationFile(path) ||
			calls.Dated(s.Decl.Object.Name()) || calls.Dated(filepath.Base(path))
	}
	hasCurrent := slices.ContainsFunc(models, func(s *Struct) bool { return !s.Copy && !s.inTest() })
	allShown := !evidence.Hides(calls.Created)
	for _, s := range models {
		if s.Copy && !s.Reached && !s.inTest() && names[s.TableName] == 1 && hasCurrent && allShown {
			s.set(schema.RoleValue, schema.Historic, nil)
		}
		s.Frozen, s.Verdict.Copy = s.Copy || s.Decl.Local, s.Copy && s.Role == schema.RoleModel
	}
}
