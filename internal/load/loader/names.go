package loader

import "github.com/ormls/ormls/internal/source"

// Names returns the declaration of each name in a package of the workspace, and of each method as Type.Name.
// It leaves out those of orm_gen.go.
func (l *Loader) Names(importPath string) map[string]*source.Chunk {
	p := l.ownPackage(importPath)
	if p == nil {
		return nil
	}
	names := make(map[string]*source.Chunk, len(p.byName))
	for name, d := range p.byName {
		if !d.file.ours {
			names[name] = d.chunk
		}
	}
	for receiver, methods := range p.methods {
		for _, d := range methods {
			names[receiver+"."+d.names[0]] = d.chunk
		}
	}
	return names
}

// Version returns a value that stays the same for as long as the Names of a package do.
func (l *Loader) Version(importPath string) any { return l.ownPackage(importPath) }
