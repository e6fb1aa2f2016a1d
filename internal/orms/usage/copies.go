package usage

import (
	"path/filepath"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
)

// markCopies finds the models as they stood when some migration was written: those that are declared
// in one, and that no other code uses.
func markCopies(structs []*Struct) {
	var path string
	var inFile, inDirectory bool
	var undecided []*Struct
	for _, s := range structs {
		if s.Role != schema.RoleModel {
			continue
		}
		if s.Decl.Span.Path() != path {
			path = s.Decl.Span.Path()
			inFile, inDirectory = calls.MigrationFile(path), calls.MigrationPackage(s.Decl.Object.Pkg().Path())
		}
		switch {
		case s.live || s.Decl.Directive.Includes:
		case inDirectory || s.Decl.Local || calls.Dated(s.Decl.Object.Name()) || calls.Dated(filepath.Base(path)):
			s.Copy = true
		case inFile:
			undecided = append(undecided, s)
		}
	}
	// A small project keeps its only models beside the function that migrates them.
	if len(undecided) > 0 {
		names := map[string]int{}
		for _, s := range structs {
			if s.Role == schema.RoleModel && !s.inTest() {
				names[s.TableName]++
			}
		}
		for _, s := range undecided {
			s.Copy = names[s.TableName] > 1
		}
	}
	for _, s := range structs {
		s.Frozen, s.Verdict.Copy = s.Copy || s.Role == schema.RoleModel && s.Decl.Local, s.Copy
	}
}
