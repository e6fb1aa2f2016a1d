package program

import "github.com/ormls/ormls/internal/sql/sqlnames"

// A Script is SQL of the workspace that may create or alter tables: a .sql file, or a string in Go source.
type Script struct {
	// Definitions reads it when first called, since most analyses never ask.
	Definitions func() []sqlnames.Definition
}

// WithScripts returns a copy of p that has other scripts.
func (p *Program) WithScripts(scripts []*Script) *Program {
	changed := *p
	changed.Scripts = scripts
	return &changed
}
