package loader

import (
	"slices"
)

// A typeKey names a package-level type.
type typeKey struct{ path, name string }

// An embedder is a type of the workspace that embeds another.
type embedder struct {
	dir     *directory
	pkgPath string
	name    string
}

// showsORM reports whether a file of the workspace, other than one, has an ORM's tag or import.
func (l *Loader) showsORM(except *file) bool {
	return slices.ContainsFunc(l.workspace, func(d *directory) bool {
		return slices.ContainsFunc(d.files, func(f *file) bool { return f.evident && f != except })
	})
}

// seed starts a walk at the declarations that are models on their face.
func (w *walk) seed() {
	l := w.loader
	if !l.showsORM(nil) {
		return
	}
	var based []embedder
	for _, d := range l.workspace {
		for _, p := range packagesOf(d) {
			for _, f := range p.files {
				for _, e := range f.embeddings {
					for _, inner := range w.meanings(p, f, e) {
						if outer := (embedder{d, p.path, e.outer}); isBaseStruct(inner.path, inner.name) {
							based = append(based, outer)
						} else {
							w.embedders[inner] = append(w.embedders[inner], outer)
						}
					}
				}
			}
		}
	}
	for _, d := range l.workspace {
		if d.opened {
			for _, p := range packagesOf(d) {
				w.takeRoots(p)
			}
		}
	}
	w.takeEmbedders(based)
	w.takeWanted()
}

// meanings returns the types that an embedded name may stand for.
func (w *walk) meanings(p *pkg, f *file, e embedding) []typeKey {
	if e.qualifier != "" {
		return []typeKey{{w.loader.likelyImport(f, e.qualifier), e.inner}}
	}
	keys := []typeKey{{p.path, e.inner}}
	for _, spec := range f.imports {
		if spec.name == "." {
			keys = append(keys, typeKey{spec.path, e.inner})
		}
	}
	return keys
}

func (w *walk) takeRoots(p *pkg) {
	for _, f := range p.files {
		for _, d := range f.decls {
			if !d.root {
				continue
			}
			w.take(p, d, asDeclared, 0)
			if d.receiver == "" || !slices.Equal(d.names, []string{"TableName"}) {
				w.spread(p, d)
			} else if model := p.byName[d.receiver]; model != nil {
				w.take(p, model, asDeclared, 0)
				w.spread(p, model)
			}
		}
	}
}

// spread takes the structs that embed a model or a mixin, which may show no sign of an ORM.
func (w *walk) spread(p *pkg, d *decl) {
	for _, name := range d.names {
		if outer, ok := w.embedders[typeKey{p.path, name}]; ok {
			delete(w.embedders, typeKey{p.path, name})
			w.takeEmbedders(outer)
		}
	}
}

func (w *walk) takeEmbedders(embedders []embedder) {
	for _, e := range embedders {
		w.loader.open(e.dir)
		for _, p := range packagesOf(e.dir) {
			if p.path != e.pkgPath {
				continue
			}
			p.index()
			if d := p.byName[e.name]; d != nil {
				w.take(p, d, asDeclared, 0)
				w.spread(p, d)
			}
		}
	}
}
