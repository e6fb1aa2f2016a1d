package loader

import (
	"context"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/program"
)

// reach records how a walk came to a declaration.
type reach struct {
	load   int // the walk; the rest is stale unless it is the current one
	unit   *unit
	budget [modes]int8 // what is left to spend, plus one; zero when it was not reached in that mode
}

// A walk finds the declarations that models need, in waves that are parsed side by side.
type walk struct {
	ctx       context.Context
	loader    *Loader
	units     map[*pkg]*unit
	embedders map[typeKey][]embedder
	wave      []step
}

type step struct {
	unit *unit
	decl *decl
	mode mode
	cost int8
}

// A unit is the part of a package that gets type-checked.
type unit struct {
	*pkg
	decls      []*decl
	bindings   map[binding]*pkg // a nil package for a qualifier that is no import
	unresolved []unresolved
	checked    *checked // nil until these declarations have been checked
}

// A binding is a file's name for an import; the path stands in for the name of a dot import.
type binding struct {
	file      string
	qualifier string
	dot       bool
}

// An unresolved is a type name that has no declaration.
type unresolved struct {
	decl *decl
	mention
	in *pkg // nil when the qualifier is no import
}

func (l *Loader) walk(ctx context.Context) map[*pkg]*unit {
	l.load++
	w := &walk{ctx: ctx, loader: l, units: map[*pkg]*unit{}, embedders: map[typeKey][]embedder{}}
	for w.seed(); len(w.wave) > 0 && ctx.Err() == nil; {
		wave := w.wave
		w.wave = nil
		w.prepare(wave)
		for _, s := range wave {
			w.follow(s)
		}
	}
	return w.units
}

func (w *walk) unitOf(p *pkg) *unit {
	u := w.units[p]
	if u == nil {
		p.index()
		u = &unit{pkg: p, bindings: map[binding]*pkg{}}
		if w.units[p] = u; !p.dir.inWorkspace() {
			w.takeRoots(p)
		}
	}
	return u
}

func (w *walk) take(p *pkg, d *decl, m mode, cost int8) {
	u := w.unitOf(p)
	if d.reach.load != w.loader.load {
		d.reach = reach{load: w.loader.load, unit: u}
		u.decls, d.file.unused = append(u.decls, d), false
	}
	if d.kind != token.FUNC && d.kind != token.VAR {
		m = asDeclared
	}
	if budget := maxCost + 1 - cost; budget > d.reach.budget[m] {
		d.reach.budget[m] = budget
		w.wave = append(w.wave, step{u, d, m, cost})
	}
}

// prepare parses a wave and opens the packages that it is about to need.
func (w *walk) prepare(wave []step) {
	var fresh []step
	for _, s := range wave {
		if s.decl.syntax == nil {
			s.decl.syntax, fresh = &syntax{}, append(fresh, s)
		}
	}
	iter.ForEach(fresh, func(s *step) {
		s.decl.syntax = parse(s.decl)
		s.decl.syntax.mentionsFor(s.decl, s.mode)
	})
	var paths []string
	for _, s := range fresh {
		for _, m := range s.decl.syntax.mentionsFor(s.decl, s.mode) {
			if m.qualifier == "" || s.costOf(m) > maxCost {
				continue
			}
			if path := w.loader.likelyImport(s.decl.file, m.qualifier); path != "" && w.mayEnter(s, m, path) {
				paths = append(paths, path)
			}
		}
	}
	w.loader.prefetch(w.ctx, paths)
}

func (s step) costOf(m mention) int8 {
	if m.inField && m.cost == 0 && !s.unit.dir.inWorkspace() {
		return s.cost + 1
	}
	return s.cost + m.cost
}

// mayEnter reports whether a mention is worth opening a package for. Code names far more than
// types do, and only constants and small helpers in it can be evaluated.
func (w *walk) mayEnter(s step, m mention, path string) bool {
	if m.mode == asDeclared {
		return true
	}
	if s.decl.receiver != "" && slices.Equal(s.decl.names, []string{"Value"}) {
		return false
	}
	if d := w.loader.imported[path]; d != nil && d.inWorkspace() {
		return true
	}
	return s.unit.dir.inWorkspace() && !isStandard(path) && s.cost == 0
}

func (w *walk) follow(s step) {
	if s.decl.kind == token.TYPE {
		w.followType(s)
		w.followBehaviour(s)
	}
	for _, m := range s.decl.syntax.mentionsFor(s.decl, s.mode) {
		cost := s.costOf(m)
		if cost > maxCost {
			continue
		}
		if m.method {
			for _, method := range s.unit.methods[s.decl.receiver] {
				if method.names[0] == m.name {
					w.take(s.unit.pkg, method, asCode, cost)
				}
			}
		}
		p, d := w.resolve(s, m)
		switch {
		case d != nil:
			w.take(p, d, m.mode, cost)
		case m.isType && (m.qualifier != "" || types.Universe.Lookup(m.name) == nil):
			s.unit.unresolved = append(s.unit.unresolved, unresolved{s.decl, m, p})
		}
	}
}

// followType takes the methods that ORMs call, and the constants of what may be an enum.
func (w *walk) followType(s step) {
	for _, name := range s.decl.names {
		for _, method := range s.unit.methods[name] {
			if alias := s.unit.byName[method.receiver]; alias != nil && alias != s.decl && program.MethodsRead[method.names[0]] != 0 {
				w.take(s.unit.pkg, alias, asDeclared, s.cost)
			}
			switch program.MethodsRead[method.names[0]] {
			case program.Body:
				w.take(s.unit.pkg, method, asCode, s.cost)
			case program.Signature:
				w.take(s.unit.pkg, method, asDeclared, s.cost)
			}
		}
	}
	for _, name := range s.decl.syntax.maybeStrings() {
		for _, constant := range s.unit.constantsOf(name) {
			w.take(s.unit.pkg, constant, asDeclared, s.cost)
		}
	}
	// A dependency's base struct makes models of the workspace's structs too.
	if !s.unit.dir.inWorkspace() && strings.Contains(s.decl.chunk.Text, "`") && hasTag(s.decl.chunk.Text) {
		w.spread(s.unit.pkg, s.decl)
	}
}

// maybeStrings returns the types of a declaration whose underlying type may be string.
func (s *syntax) maybeStrings() []string {
	group, ok := s.decl.(*ast.GenDecl)
	if !ok {
		return nil
	}
	var names []string
	for _, spec := range group.Specs {
		if spec, ok := spec.(*ast.TypeSpec); ok && !spec.Assign.IsValid() {
			switch underlying := ast.Unparen(spec.Type).(type) {
			case *ast.Ident:
				if underlying.Name == "string" || types.Universe.Lookup(underlying.Name) == nil {
					names = append(names, spec.Name.Name)
				}
			case *ast.SelectorExpr:
				names = append(names, spec.Name.Name)
			}
		}
	}
	return names
}

// resolve returns the package in which a mention was looked up, and its declaration there.
func (w *walk) resolve(s step, m mention) (*pkg, *decl) {
	f := s.decl.file
	if m.qualifier != "" {
		key := binding{file: f.path, qualifier: m.qualifier}
		p := s.unit.bindings[key]
		if m.mode != asDeclared {
			if path := w.loader.likelyImport(f, m.qualifier); path == "" || !w.mayEnter(s, m, path) {
				return nil, nil
			}
		}
		if p == nil {
			if p = w.loader.importNamed(w.ctx, f, m.qualifier, m.isType); p == nil {
				return nil, nil
			}
			s.unit.bindings[key] = p
			w.unitOf(p)
		}
		return p, p.byName[m.name]
	}
	if d := s.unit.byName[m.name]; d != nil || !token.IsExported(m.name) {
		return s.unit.pkg, d
	}
	for _, spec := range f.imports {
		if spec.name == "." && w.mayEnter(s, m, spec.path) {
			if p := w.loader.openPackage(w.ctx, spec.path); p.byName[m.name] != nil {
				s.unit.bindings[binding{f.path, spec.path, true}] = p
				return p, p.byName[m.name]
			}
		}
	}
	return s.unit.pkg, nil
}
