package loader

import (
	"cmp"
	"context"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/source"
)

// ReadBodies has every Load call a function that reads the workspace's function bodies. The types that
// it returns are loaded too, though they may show no sign of an ORM.
func (l *Loader) ReadBodies(read func(code.Source) []*code.Type) { l.readBodies = read }

// ForgetBodies frees what is kept only to make the next reading of the bodies quick. Of the files that it has not
// read, results then leave out those that no model needs.
func (l *Loader) ForgetBodies() {
	clear(l.mentioning)
	for _, d := range l.dirs {
		for _, f := range d.files {
			f.unused, f.named = f.named == nil && !f.wanted, nil
			for _, declared := range f.decls {
				declared.code = nil
			}
		}
	}
}

// Bodies returns the workspace's declarations as of the last Load. It may open files that this left unread.
func (l *Loader) Bodies(ctx context.Context) code.Source { return &bodies{ctx: ctx, loader: l} }

// A wantedType is a type that the bodies hand to an ORM.
type wantedType struct {
	typeKey
	in *source.Chunk // the function that declares it, or nil
}

// findWanted brings the wanted types up to date.
func (l *Loader) findWanted(ctx context.Context) {
	if l.readBodies == nil {
		return
	}
	if l.undone == walking {
		l.survey()
	}
	maps.DeleteFunc(l.mentioning, func(_ string, m *mentioning) bool { return !m.asked })
	for _, m := range l.mentioning {
		m.asked = false
	}
	handed, earlier := l.readBodies(&bodies{ctx: ctx, loader: l}), l.handed
	if l.handed = handed; slices.EqualFunc(handed, earlier, (*code.Type).Same) {
		return
	}
	wanted := make(map[wantedType]bool, len(l.wanted))
	var add func(*code.Type)
	add = func(t *code.Type) {
		if t = t.Element(); t != nil && t.Path != "" {
			wanted[wantedType{typeKey{t.Path, t.Name}, t.At.Chunk}] = true
			for _, arg := range t.Args {
				add(arg)
			}
		}
	}
	for _, t := range handed {
		add(t)
	}
	if !maps.Equal(wanted, l.wanted) {
		l.wanted, l.undone = wanted, walking
	}
}

// takeWanted adds the wanted types to a walk.
func (w *walk) takeWanted() {
	for _, t := range slices.SortedFunc(maps.Keys(w.loader.wanted), func(a, b wantedType) int {
		return cmp.Or(strings.Compare(a.path, b.path), strings.Compare(a.name, b.name))
	}) {
		p := w.loader.ownPackage(t.path)
		if p == nil && isStandard(t.path) {
			continue
		} else if p == nil {
			p = w.loader.openPackage(w.ctx, t.path)
			w.unitOf(p) // so that one which is missing is told
		}
		if t.in == nil {
			if d := p.byName[t.name]; d != nil {
				w.take(p, d, asDeclared, 0)
			}
		} else if f := fileAt(p.files, t.in.Path); f != nil {
			if i := slices.IndexFunc(f.decls, func(d *decl) bool { return d.chunk == t.in }); i >= 0 {
				w.take(p, f.decls[i], asDeclared, 0)
			}
		}
	}
}

// ownPackage returns a package of the workspace, opened, or nil. It also finds those that cannot be imported.
func (l *Loader) ownPackage(path string) *pkg {
	for dir := path; ; {
		if d := l.imported[dir]; d != nil && d.inWorkspace() && len(d.files) > 0 {
			l.open(d)
			if i := slices.IndexFunc(packagesOf(d), func(p *pkg) bool { return p.path == path }); i >= 0 {
				d.packages[i].index()
				return d.packages[i]
			}
		}
		suffix := strings.LastIndexByte(dir, '_')
		if suffix < 0 {
			return nil
		}
		dir = dir[:suffix]
	}
}

// bodies is the loader as a code.Source, for one Load.
type bodies struct {
	ctx    context.Context
	loader *Loader
}

func (b *bodies) Imports(path string) bool {
	return slices.ContainsFunc(b.loader.ormImports, func(imported string) bool { return strings.HasPrefix(imported, path) })
}

// survey notes what holds for the workspace as a whole. Only a change that calls for a walk can alter it.
func (l *Loader) survey() {
	l.ormImports, l.hasMain = nil, false
	for _, d := range l.workspace {
		for _, f := range d.files {
			l.hasMain = l.hasMain || f.pkgName == "main"
			for i := 0; f.evident && i < len(f.imports); i++ {
				if importsORM(f.imports[i:i+1]) && !slices.Contains(l.ormImports, f.imports[i].path) {
					l.ormImports = append(l.ormImports, f.imports[i].path)
				}
			}
		}
	}
}

// A mentioning is the declarations that have some words, for each directory of the workspace.
type mentioning struct {
	decls    [][]*code.Decl
	versions []int
	asked    bool // in this load
}

func (b *bodies) HasMain() bool { return b.loader.hasMain }

func (b *bodies) Mentioning(words *code.Words) []*code.Decl {
	l := b.loader
	m := l.mentioning[words.Key()]
	if m == nil {
		m = &mentioning{decls: make([][]*code.Decl, len(l.workspace)), versions: slices.Repeat([]int{-1}, len(l.workspace))}
		l.mentioning[words.Key()] = m
	}
	var changed []int
	for i, d := range l.workspace {
		if m.versions[i] != d.version {
			changed = append(changed, i)
		}
	}
	mentions := func(f *file) bool { return words.In(f.digest) }
	iter.ForEach(changed, func(i *int) {
		if d := l.workspace[*i]; slices.ContainsFunc(d.files, mentions) {
			l.open(d)
		}
	})
	for _, i := range changed {
		m.decls[i], m.versions[i] = nil, l.workspace[i].version
		for _, p := range packagesOf(l.workspace[i]) {
			for _, f := range p.files {
				if !mentions(f) {
					continue
				}
				for _, declared := range f.decls {
					if (declared.kind == token.FUNC || declared.kind == token.VAR) && words.In(b.codeOf(p, declared).Digest()) {
						m.decls[i] = append(m.decls[i], declared.code)
					}
				}
			}
		}
	}
	m.asked = true
	return slices.Concat(m.decls...)
}

func (b *bodies) Version(path string) any {
	return b.packageAt(path)
}

func (b *bodies) packageAt(path string) *pkg {
	if p := b.loader.ownPackage(path); p != nil || !b.mayHoldHandles(path) {
		return p
	}
	return b.loader.openPackage(b.ctx, path)
}

func (b *bodies) Lookup(path, receiver, name string) *code.Decl {
	p := b.packageAt(path)
	switch {
	case p == nil:
	case receiver != "":
		if i := slices.IndexFunc(p.methods[receiver], func(d *decl) bool { return d.names[0] == name }); i >= 0 {
			return b.codeOf(p, p.methods[receiver][i])
		}
	case p.byName[name] != nil:
		return b.codeOf(p, p.byName[name])
	}
	return nil
}

// mayHoldHandles reports whether a dependency is on this machine, and is of a module that builds on an ORM.
// Reading the others would cost more than all the rest.
func (b *bodies) mayHoldHandles(path string) bool {
	l := b.loader
	if isStandard(path) && l.modules.requires[path] == "" {
		return false
	}
	holds, known := l.locator.holdsHandles[path]
	if known {
		return holds
	}
	dir := l.locator.deduce(path).dir
	if holds = dir != "" && l.modules.vendor != "" && source.Within(dir, l.modules.vendor); holds {
		holds = importsORMIn(dir) // vendoring drops go.mod
	} else if dir != "" {
		for ; dir != filepath.Dir(dir); dir = filepath.Dir(dir) {
			if text, err := readFile(child(dir, "go.mod")); err == nil {
				holds = strings.Contains(text, gormPackage+" ") || strings.Contains(text, bunPackage+" ")
				break
			}
		}
	}
	if l.locator.holdsHandles == nil {
		l.locator.holdsHandles = map[string]bool{}
	}
	l.locator.holdsHandles[path] = holds
	return holds
}

func importsORMIn(dir string) bool {
	texts := newScratch()
	defer texts.release()
	entries, _ := os.ReadDir(dir) // one that cannot be read imports nothing
	return slices.ContainsFunc(entries, func(entry os.DirEntry) bool {
		if !isGoFile(entry.Name()) {
			return false
		}
		text, _ := texts.read(child(dir, entry.Name()), false)
		return strings.Contains(text, `"`+gormPackage+`"`) || strings.Contains(text, `"`+bunPackage+`"`)
	})
}

// codeOf returns a declaration as package code knows it.
func (b *bodies) codeOf(p *pkg, d *decl) *code.Decl {
	f := d.file
	if f.named == nil {
		if f.unused {
			f.unused = false
			b.loader.relist.Store(true)
		}
		f.named = make([]code.Import, len(f.imports))
		for i, spec := range f.imports {
			f.named[i] = code.Import{Name: spec.likelyName(), Path: spec.path}
			if dir := b.loader.imported[spec.path]; spec.name == "" && dir != nil && dir.inWorkspace() && len(dir.files) > 0 {
				f.named[i].Name = packagesOf(dir)[0].name
			}
		}
	}
	if d.code == nil || d.code.Package != p.path || !sameImports(d.code.Imports, f.named) {
		d.code = &code.Decl{Chunk: d.chunk, Package: p.path, Imports: f.named, Receiver: d.receiver, Workspace: p.dir.inWorkspace()}
		if len(d.names) > 0 {
			d.code.Name = d.names[0]
		}
		if d.kind == token.FUNC && strings.HasSuffix(d.chunk.Text, "}") {
			d.code.Body = d.body
		}
	}
	return d.code
}

func sameImports(a, b []code.Import) bool {
	return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0] || slices.Equal(a, b))
}
