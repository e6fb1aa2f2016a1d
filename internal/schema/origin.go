package schema

import (
	"iter"

	"github.com/ormls/ormls/internal/load/program"
)

// Origins has, for each of a schema's findings and references, the struct that was being read when it was
// added. That tells which of them to replace when a few packages are read again. An entry may be nil or missing.
type Origins struct{ Findings, References []*program.TypeDecl }

// Each yields a reader's models, and notes each as the origin of what is added to a schema meanwhile.
func Each[M any](s *Schema, models []M, declOf func(M) *program.TypeDecl) iter.Seq[M] {
	return func(yield func(M) bool) {
		s.noteOrigin(nil)
		for _, m := range models {
			more := yield(m)
			if len(s.Origins.Findings) < len(s.Findings) || len(s.Origins.References) < len(s.References) {
				s.noteOrigin(declOf(m))
			}
			if !more {
				return
			}
		}
	}
}

func (s *Schema) noteOrigin(decl *program.TypeDecl) {
	for len(s.Origins.Findings) < len(s.Findings) {
		s.Origins.Findings = append(s.Origins.Findings, decl)
	}
	for len(s.Origins.References) < len(s.References) {
		s.Origins.References = append(s.Origins.References, decl)
	}
}
