package loader

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
)

// A relinking spares the type checker the structs that an edit outdates only because they name the edited one, directly
// or not. Each becomes a copy of its earlier type that names the new ones, at a tenth of the cost.
type relinking struct {
	earlier  *types.Scope
	outdated []*types.TypeName // as the earlier check made them
	copies   map[string]*types.Named
	decls    map[*decl]bool // of the copies and their methods
}

// newRelinking relinks nothing unless the outdated declarations are all plain structs and their methods, with the names
// that they had. Anything else, such as an alias or a constant, takes the checker.
func newRelinking(earlier *types.Scope, outdated, changed []*decl) relinking {
	r := relinking{earlier: earlier, copies: map[string]*types.Named{}, decls: make(map[*decl]bool, len(outdated))}
	declared := make(map[string]bool, len(outdated))
	for _, d := range outdated {
		if spec, _ := structIn(d); spec != nil && !declared[spec.Name.Name] && r.earlierStruct(spec.Name.Name) != nil {
			declared[spec.Name.Name], r.outdated = true, append(r.outdated, r.earlierStruct(spec.Name.Name).Obj())
		} else if d.receiver == "" || d.search {
			return relinking{}
		}
	}
	edited := map[string]bool{}
	for _, d := range changed {
		if len(d.declares()) != 1 || !declared[d.declares()[0]] {
			return relinking{}
		}
		edited[d.declares()[0]] = true
	}
	for _, d := range outdated {
		switch name := d.declares()[0]; {
		case edited[name]:
		case declared[name] && d.syntax.problem == nil && r.canCopy(d):
			r.decls[d] = true
		default:
			return relinking{}
		}
	}
	return r
}

// structIn returns the parts of a declaration of one defined struct that is not generic, or nil.
func structIn(d *decl) (*ast.TypeSpec, *ast.StructType) {
	if group, ok := d.syntax.decl.(*ast.GenDecl); ok && len(group.Specs) == 1 && len(d.names) == 1 {
		if spec, ok := group.Specs[0].(*ast.TypeSpec); ok && spec.TypeParams == nil && !spec.Assign.IsValid() && spec.Name.Name == d.names[0] {
			if body, ok := spec.Type.(*ast.StructType); ok {
				return spec, body
			}
		}
	}
	return nil, nil
}

func (r *relinking) earlierStruct(name string) *types.Named {
	if object, ok := r.earlier.Lookup(name).(*types.TypeName); ok {
		if named, ok := object.Type().(*types.Named); ok && named.TypeParams().Len() == 0 {
			if _, ok := named.Underlying().(*types.Struct); ok {
				return named
			}
		}
	}
	return nil
}

func (r *relinking) earlierMethod(d *decl) *types.Func {
	for method := range r.earlierStruct(d.receiver).Methods() {
		if function, ok := d.syntax.decl.(*ast.FuncDecl); ok && method.Name() == function.Name.Name && method.Pos() == function.Name.Pos() {
			return method
		}
	}
	return nil
}

// canCopy reports whether a declaration's earlier type has a part for each of its own, and only parts that retype knows.
func (r *relinking) canCopy(d *decl) bool {
	if _, body := structIn(d); body != nil {
		fields := r.earlierStruct(d.names[0]).Underlying().(*types.Struct)
		return fields.NumFields() == body.Fields.NumFields() && arePlain(fields.NumFields(), fields.Field)
	}
	method := r.earlierMethod(d)
	if method == nil {
		return false
	}
	parameters, results := method.Signature().Params(), method.Signature().Results()
	return arePlain(parameters.Len(), parameters.At) && arePlain(results.Len(), results.At)
}

func arePlain(count int, at func(int) *types.Var) bool {
	for i := range count {
		if !isPlain(at(i).Type()) {
			return false
		}
	}
	return true
}

func isPlain(t types.Type) bool {
	switch t := t.(type) {
	case *types.Basic:
		return true
	case *types.Alias:
		return t.TypeArgs().Len() == 0
	case *types.Interface:
		return t.NumExplicitMethods()+t.NumEmbeddeds() == 0
	case *types.Pointer, *types.Slice, *types.Array:
		return isPlain(t.(interface{ Elem() types.Type }).Elem())
	case *types.Map:
		return isPlain(t.Key()) && isPlain(t.Elem())
	case *types.Named:
		return t.TypeArgs().Len() == 0 || !slices.ContainsFunc(slices.Collect(t.TypeArgs().Types()), func(t types.Type) bool { return !isPlain(t) })
	}
	return false
}

// declare puts the copies where the checker finds them. Until finish, they have their earlier fields.
func (r *relinking) declare(own *types.Package) {
	for d := range r.decls {
		if d.receiver == "" {
			was := r.earlierStruct(d.names[0])
			name := types.NewTypeName(was.Obj().Pos(), own, d.names[0], nil)
			r.copies[name.Name()] = types.NewNamed(name, was.Underlying(), nil)
			own.Scope().Insert(name)
		}
	}
}

// finish gives the copies their fields and methods, once the scope has the edited types too, and records them as the checker would.
func (r *relinking) finish(decls []*decl, scope *types.Scope, defs map[*ast.Ident]types.Object) {
	now := make(successors, len(r.outdated))
	for _, name := range r.outdated {
		now[name] = scope.Lookup(name.Name()).Type()
	}
	for _, d := range decls {
		if !r.decls[d] {
			continue
		}
		named := r.copies[d.declares()[0]]
		spec, body := structIn(d)
		if spec == nil {
			method := now.method(r.earlierMethod(d))
			named.AddMethod(method)
			defs[d.syntax.decl.(*ast.FuncDecl).Name] = method
			continue
		}
		was := named.Underlying().(*types.Struct)
		fields, tags := make([]*types.Var, 0, was.NumFields()), make([]string, 0, was.NumFields())
		for _, field := range body.Fields.List {
			for _, name := range program.FieldNames(field) {
				i := len(fields)
				fields, tags = append(fields, now.variable(was.Field(i))), append(tags, was.Tag(i))
				defs[name] = fields[i]
			}
		}
		named.SetUnderlying(types.NewStruct(fields, tags))
		defs[spec.Name] = named.Obj()
	}
}

// successors has the type that takes the place of each outdated one.
type successors map[*types.TypeName]types.Type

// retype returns a plain type with the successors in it. One that has no outdated part stays the same.
func (s successors) retype(t types.Type) types.Type {
	switch t := t.(type) {
	case *types.Pointer:
		if element := s.retype(t.Elem()); element != t.Elem() {
			return types.NewPointer(element)
		}
	case *types.Slice:
		if element := s.retype(t.Elem()); element != t.Elem() {
			return types.NewSlice(element)
		}
	case *types.Array:
		if element := s.retype(t.Elem()); element != t.Elem() {
			return types.NewArray(element, t.Len())
		}
	case *types.Map:
		if key, element := s.retype(t.Key()), s.retype(t.Elem()); key != t.Key() || element != t.Elem() {
			return types.NewMap(key, element)
		}
	case *types.Named:
		if successor := s[t.Obj()]; successor != nil {
			return successor
		}
		return s.instance(t)
	}
	return t
}

func (s successors) instance(t *types.Named) types.Type {
	var arguments []types.Type
	for i := range t.TypeArgs().Len() {
		if argument := s.retype(t.TypeArgs().At(i)); argument != t.TypeArgs().At(i) {
			if arguments == nil {
				arguments = slices.Collect(t.TypeArgs().Types())
			}
			arguments[i] = argument
		}
	}
	if arguments == nil {
		return t
	}
	instance, _ := types.Instantiate(nil, t.Origin(), arguments, false) // only validation fails
	return instance
}

func (s successors) variable(v *types.Var) *types.Var {
	t := s.retype(v.Type())
	if t == v.Type() {
		return v
	}
	next := types.NewField(v.Pos(), v.Pkg(), v.Name(), t, v.Embedded())
	next.SetKind(v.Kind())
	return next
}

func (s successors) method(f *types.Func) *types.Func {
	tuple := func(was *types.Tuple) *types.Tuple {
		variables := make([]*types.Var, was.Len())
		for i := range variables {
			variables[i] = s.variable(was.At(i))
		}
		return types.NewTuple(variables...)
	}
	was := f.Signature()
	signature := types.NewSignatureType(s.variable(was.Recv()), nil, nil, tuple(was.Params()), tuple(was.Results()), was.Variadic())
	return types.NewFunc(f.Pos(), f.Pkg(), f.Name(), signature)
}
