package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/source"
)

// bodies is a pass as a code.Source. It has the source of the pass's own package, and spells out the
// declarations of the others from their types.
type bodies struct {
	own    []*code.Decl // the functions and variables
	byName map[declKey]*code.Decl

	mutex    sync.Mutex
	packages map[string]*types.Package // the imports, and those that a spelled declaration names
}

type declKey struct{ path, receiver, name string }

func newBodies(own *ownPackage) *bodies {
	b := &bodies{byName: map[declKey]*code.Decl{}, packages: map[string]*types.Package{}}
	for queue := slices.Clone(own.Pkg.Imports()); len(queue) > 0; queue = queue[1:] {
		if pkg := queue[0]; b.packages[pkg.Path()] == nil {
			b.packages[pkg.Path()], queue = pkg, append(queue, pkg.Imports()...)
		}
	}
	for _, s := range own.sources {
		d := &code.Decl{Chunk: s.Chunk, Package: own.Pkg.Path(), Workspace: true}
		for name, pkg := range s.Imports.Named {
			d.Imports = append(d.Imports, code.Import{Name: name, Path: pkg.Path()})
		}
		for _, pkg := range s.Imports.Dot {
			d.Imports = append(d.Imports, code.Import{Name: ".", Path: pkg.Path()})
		}
		for _, name := range slices.Backward(declaredNames(s.Decl)) {
			if method, ok := own.TypesInfo.Defs[name].(*types.Func); ok {
				d.Receiver = receiverOf(method)
			}
			d.Name, b.byName[declKey{d.Package, d.Receiver, name.Name}] = name.Name, d
		}
		function, isFunction := s.Decl.(*ast.FuncDecl)
		if isFunction && function.Body != nil {
			d.Body = s.Span(function.Body).Start
		}
		if group, ok := s.Decl.(*ast.GenDecl); isFunction || ok && group.Tok == token.VAR {
			b.own = append(b.own, d)
		}
	}
	return b
}

func declaredNames(decl ast.Decl) (names []*ast.Ident) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		names = append(names, decl.Name)
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				names = append(names, spec.Name)
			case *ast.ValueSpec:
				names = append(names, spec.Names...)
			}
		}
	}
	return names
}

func receiverOf(function *types.Func) string {
	if receiver := function.Signature().Recv(); receiver != nil {
		t := types.Unalias(receiver.Type())
		if pointer, ok := t.(*types.Pointer); ok {
			t = types.Unalias(pointer.Elem())
		}
		if named, ok := t.(*types.Named); ok {
			return named.Obj().Name()
		}
	}
	return ""
}

func (b *bodies) Imports(path string) bool {
	for imported := range b.packages {
		if strings.HasPrefix(imported, path) {
			return true
		}
	}
	return false
}

func (*bodies) HasMain() bool { return false }

func (b *bodies) Mentioning(words *code.Words) []*code.Decl {
	return slices.DeleteFunc(slices.Clone(b.own), func(d *code.Decl) bool { return !words.In(d.Digest()) })
}

func (b *bodies) Lookup(path, receiver, name string) *code.Decl {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	key := declKey{path, receiver, name}
	if _, known := b.byName[key]; !known && b.packages[path] != nil && strings.Contains(path, ".") {
		b.byName[key] = b.spell(key)
	}
	return b.byName[key]
}

// object returns an imported package-level object, or nil.
func (b *bodies) object(path, name string) types.Object {
	if pkg := b.packages[path]; pkg != nil {
		return pkg.Scope().Lookup(name)
	}
	return nil
}

// imported returns those of some types that an import declares, as the driver has them.
func (b *bodies) imported(all []*code.Type) (found []types.Type) {
	for _, t := range all {
		if object := b.object(t.Path, t.Name); object != nil {
			found = append(found, object.Type())
		}
	}
	return found
}

func (b *bodies) spell(key declKey) *code.Decl {
	d := &code.Decl{Package: key.path, Receiver: key.receiver, Name: key.name}
	qualifier := func(pkg *types.Package) string {
		if pkg.Path() == key.path {
			return ""
		}
		b.packages[pkg.Path()], d.Imports = pkg, append(d.Imports, code.Import{Name: "_" + strconv.Itoa(len(d.Imports)), Path: pkg.Path()})
		return d.Imports[len(d.Imports)-1].Name
	}
	var text string
	if key.receiver != "" {
		text = spellMethod(b.object(key.path, key.receiver), key.name, qualifier)
	} else if constant, ok := b.object(key.path, key.name).(*types.Const); ok {
		text = "const " + key.name + " " + types.TypeString(types.Default(constant.Type()), qualifier) + " = " + constant.Val().ExactString()
	} else if object := b.object(key.path, key.name); object != nil {
		text = types.ObjectString(object, qualifier)
	}
	if text == "" {
		return nil
	}
	d.Chunk = &source.Chunk{Text: text}
	return d
}

func spellMethod(receiver types.Object, name string, qualifier types.Qualifier) string {
	if receiver == nil {
		return ""
	}
	if named, ok := receiver.Type().(*types.Named); ok {
		for method := range named.Methods() {
			if method.Name() == name {
				signature := method.Signature()
				return "func (" + types.TypeString(signature.Recv().Type(), qualifier) + ") " + name +
					strings.TrimPrefix(types.TypeString(signature, qualifier), "func")
			}
		}
	}
	return ""
}

// Version is constant, since a pass is read once.
func (*bodies) Version(string) any { return nil }
