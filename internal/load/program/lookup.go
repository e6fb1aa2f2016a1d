package program

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/source"
)

// DeclOf returns the declaration of the type that t is or holds behind pointers and slices, or nil. Every
// type that the calls hand to an ORM as a model has one. An instance of a generic type has its own, if its
// type arguments are known.
func (p *Program) DeclOf(t *code.Type) *TypeDecl {
	t = t.Element()
	decl := p.declared(t)
	if decl == nil || len(t.Args) == 0 || !decl.IsGeneric() {
		return decl
	}
	args := make([]types.Type, len(t.Args))
	for i, arg := range t.Args {
		if args[i] = p.typeOf(arg); args[i] == nil {
			return decl
		}
	}
	return p.instance(decl, args)
}

// DeclOfNamed returns the declaration of a defined type or of an instance, or nil.
func (p *Program) DeclOfNamed(t *types.Named) *TypeDecl {
	decl, args := p.Decl(t.Obj()), slices.Collect(t.TypeArgs().Types())
	open := func(arg types.Type) bool {
		_, isParameter := Indirect(arg).(*types.TypeParam)
		return isParameter || Unknown(arg)
	}
	if decl == nil || len(args) == 0 || slices.ContainsFunc(args, open) {
		return decl
	}
	return p.instance(decl, args)
}

func (p *Program) declared(t *code.Type) *TypeDecl {
	if t == nil {
		return nil
	}
	pkg := p.PackageAt(t.Path)
	if pkg == nil {
		return nil
	}
	if !t.At.Valid() {
		name, _ := pkg.Names.Scope().Lookup(t.Name).(*types.TypeName)
		if name != nil && name.IsAlias() { // of a library, which package code did not read
			if named, ok := types.Unalias(name.Type()).(*types.Named); ok {
				return p.DeclOfNamed(named)
			}
		}
		return pkg.types[name]
	}
	type localsKey struct{}
	return Memo(pkg, localsKey{}, func() map[source.Span]*TypeDecl {
		byPlace := map[source.Span]*TypeDecl{}
		for _, decl := range pkg.Decls {
			if decl.Local {
				byPlace[decl.Name], byPlace[decl.Span] = decl, decl
			}
		}
		return byPlace
	})[t.At]
}

// typeOf returns the go/types form of a type argument, or nil.
func (p *Program) typeOf(t *code.Type) types.Type {
	if t == nil {
		return nil
	}
	elem, key := p.typeOf(t.Elem), p.typeOf(t.Key)
	switch {
	case t.Kind == code.Basic:
		return types.Universe.Lookup(t.Name).Type()
	case t.Kind == code.Interface:
		return types.Universe.Lookup("any").Type()
	case t.Kind == code.Pointer && elem != nil:
		return types.NewPointer(elem)
	case t.Kind == code.Slice && elem != nil:
		return types.NewSlice(elem)
	case t.Kind == code.Map && elem != nil && key != nil:
		return types.NewMap(key, elem)
	case t.Kind == code.Named && len(t.Args) == 0 && p.declared(t) != nil:
		return p.declared(t).Object.Type()
	}
	return nil
}

// instance returns the declaration of an instance. It is kept for as long as the generic type's package.
func (p *Program) instance(generic *TypeDecl, args []types.Type) *TypeDecl {
	pkg := p.Package(generic.Object)
	pkg.mutex.Lock()
	defer pkg.mutex.Unlock()
	spelled := make([]string, len(args))
	for i, arg := range args {
		spelled[i] = types.TypeString(arg, nil)
	}
	name := fmt.Sprintf("%s[%s]", generic.Object.Name(), strings.Join(spelled, ",")) // as package reflect has it
	if generic.Object.Type().(*types.Named).TypeParams().Len() != len(args) {
		return generic
	}
	t, err := types.Instantiate(nil, generic.Object.Type(), args, false)
	if err != nil {
		return generic
	}
	if i := slices.IndexFunc(pkg.instances, func(other *TypeDecl) bool { return types.Identical(other.Object.Type(), t) }); i >= 0 {
		return pkg.instances[i]
	}
	const most, longest = 512, 512 // in broken code, an instance may name a larger one without end
	if len(pkg.instances) >= most || len(name) > longest {
		return generic
	}
	decl := *generic
	decl.Object, decl.Generic = types.NewTypeName(generic.Object.Pos(), pkg.Types, name, t), generic
	pkg.instances = append(pkg.instances, &decl)
	return &decl
}

func (p *Package) instanceNamed(name *types.TypeName) *TypeDecl {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	if i := slices.IndexFunc(p.instances, func(decl *TypeDecl) bool { return decl.Object == name }); i >= 0 {
		return p.instances[i]
	}
	return nil
}

// IsGeneric reports whether the type has parameters and is no instance.
func (d *TypeDecl) IsGeneric() bool {
	named, ok := d.Object.Type().(*types.Named)
	return ok && named.TypeParams().Len() > named.TypeArgs().Len()
}

// InSourceOrder returns some declarations in the order of the program, each instance after its generic type.
func (p *Program) InSourceOrder(decls []*TypeDecl) []*TypeDecl {
	given, instances, homes := make(map[*TypeDecl]bool, len(decls)), map[*TypeDecl][]*TypeDecl{}, map[*types.Package]bool{}
	for _, decl := range decls {
		if given[decl], homes[decl.Object.Pkg()] = true, true; decl.Generic != nil {
			instances[decl.Generic] = append(instances[decl.Generic], decl)
		}
	}
	ordered := make([]*TypeDecl, 0, len(decls))
	for _, pkg := range p.Packages {
		for i := 0; homes[pkg.Types] && i < len(pkg.Decls); i++ {
			if given[pkg.Decls[i]] {
				ordered = append(ordered, pkg.Decls[i])
			}
			ordered = append(ordered, instances[pkg.Decls[i]]...)
		}
	}
	return ordered
}
