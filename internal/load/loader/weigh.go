package loader

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
)

// maxParts bounds the fields of one type, with those of the structs that it holds by value.
const maxParts = 100_000

// maxDepthAboveCut keeps a chain that was cut from growing heavy again.
const maxDepthAboveCut = 8

// A weight is the size of a type with all that it holds written out, or the length of a string
// constant. go/types does write them out, so a few lines that double at each level would never end.
type weight struct {
	parts     int
	arguments int // how often a generic type holds its arguments
	depth     int
	cut       bool // something in it was too heavy, which has been said
}

func (w weight) plus(other weight, times int) weight {
	const ceiling = 1 << 30
	sum := func(a, b int) int { return int(min(int64(a)+int64(b)*int64(times), ceiling)) }
	return weight{sum(w.parts, other.parts), sum(w.arguments, other.arguments), max(w.depth, other.depth), w.cut || other.cut}
}

// A heft is what a name weighs.
type heft struct {
	held, pointedAt weight // an alias is written out behind a pointer too
}

// A scale weighs the types and constants of one package, or of one function.
type scale struct {
	outer    *scale
	specs    map[string]weighable
	hefts    map[string]heft
	imported func(f *file, qualifier, name string) (heft, bool)

	heavy map[ast.Spec]bool // what must not be checked; true unless it merely follows from another
}

type weighable struct {
	file  *file
	spec  ast.Spec
	value ast.Expr // of a constant
}

// weigh returns the scale of a package, after use.
func weigh(decls []*decl, imported func(f *file, qualifier, name string) (heft, bool)) *scale {
	s := &scale{specs: make(map[string]weighable, len(decls)), hefts: make(map[string]heft, len(decls)), imported: imported, heavy: map[ast.Spec]bool{}}
	var names []string
	for _, d := range decls {
		if group, ok := d.syntax.decl.(*ast.GenDecl); ok && group.Tok != token.VAR {
			for _, spec := range group.Specs {
				names = s.declare(names, d.file, spec)
			}
		}
	}
	for _, name := range names {
		s.named(name)
	}
	for _, d := range decls {
		if d.search && d.syntax.decl != nil {
			local := &scale{outer: s, specs: map[string]weighable{}, hefts: map[string]heft{}, imported: imported, heavy: s.heavy}
			for _, spec := range program.LocalTypes(d.syntax.decl) {
				local.declare(nil, d.file, spec)
				delete(local.hefts, spec.Name.Name)
				local.named(spec.Name.Name)
			}
		}
	}
	return s
}

func (s *scale) declare(names []string, f *file, spec ast.Spec) []string {
	add := func(name string, value ast.Expr) {
		if _, taken := s.specs[name]; !taken || s.outer != nil {
			s.specs[name], names = weighable{f, spec, value}, append(names, name)
		}
	}
	switch spec := spec.(type) {
	case *ast.TypeSpec:
		add(spec.Name.Name, nil)
	case *ast.ValueSpec:
		for i, value := range spec.Values[:min(len(spec.Values), len(spec.Names))] {
			add(spec.Names[i].Name, value)
		}
	}
	return names
}

func (s *scale) named(name string) (heft, bool) {
	if known, ok := s.hefts[name]; ok {
		return known, true
	}
	declared, ok := s.specs[name]
	if !ok {
		if s.outer != nil {
			return s.outer.named(name)
		}
		return heft{}, false
	}
	result, limit := heft{weight{parts: 1}, weight{parts: 1}}, maxParts
	s.hefts[name] = result // for a cycle, which the type checker deals with
	if spec, ok := declared.spec.(*ast.TypeSpec); ok {
		in := setting{declared.file, spec.TypeParams}
		if result.held = s.ofType(in, spec.Type, true); spec.Assign.IsValid() {
			result.pointedAt = s.ofType(in, spec.Type, false)
		}
	} else {
		result.held, limit = s.ofConstant(declared.file, declared.value), MaxFileSize
	}
	if w := result.held; w.parts+w.arguments > limit || w.depth > maxNesting || w.cut && w.depth > maxDepthAboveCut {
		s.heavy[declared.spec] = !w.cut
		result = heft{weight{parts: 1, cut: true}, weight{parts: 1}}
	}
	s.hefts[name] = result
	return result, true
}

func (s *scale) isDefined(name string) bool {
	spec, ok := s.specs[name].spec.(*ast.TypeSpec)
	return ok && !spec.Assign.IsValid()
}

// A setting is where a type expression stands.
type setting struct {
	file       *file
	parameters *ast.FieldList
}

func (in setting) isParameter(name string) bool {
	return in.parameters != nil && slices.ContainsFunc(in.parameters.List, func(f *ast.Field) bool {
		return slices.ContainsFunc(f.Names, func(parameter *ast.Ident) bool { return parameter.Name == name })
	})
}

func (s *scale) lookUp(f *file, expr ast.Expr) (found heft, ok bool) {
	switch name := expr.(type) {
	case *ast.Ident:
		if found, ok = s.named(name.Name); !ok && name.IsExported() {
			return s.imported(f, "", name.Name)
		}
	case *ast.SelectorExpr:
		if qualifier, isName := name.X.(*ast.Ident); isName {
			return s.imported(f, qualifier.Name, name.Sel.Name)
		}
	}
	return found, ok
}

func (s *scale) ofType(in setting, expr ast.Expr, held bool) weight {
	w := weight{parts: 1}
	switch expr := expr.(type) {
	case *ast.Ident, *ast.SelectorExpr:
		if name, ok := expr.(*ast.Ident); ok && in.isParameter(name.Name) {
			return weight{arguments: 1}
		} else if ok && !held && s.isDefined(name.Name) {
			return w // weighing it now could close a cycle that does not count, and leave it too light
		}
		if found, ok := s.lookUp(in.file, expr); ok && held {
			return found.held
		} else if ok {
			return found.pointedAt
		}
	case *ast.IndexExpr:
		return s.ofInstance(in, expr.X, []ast.Expr{expr.Index}, held)
	case *ast.IndexListExpr:
		return s.ofInstance(in, expr.X, expr.Indices, held)
	case *ast.ParenExpr:
		return s.ofType(in, expr.X, held)
	case *ast.StarExpr:
		w = w.plus(s.ofType(in, expr.X, false), 1)
	case *ast.ArrayType:
		w = w.plus(s.ofType(in, expr.Elt, held && expr.Len != nil), 1)
	case *ast.MapType:
		w = w.plus(s.ofType(in, expr.Key, false), 1).plus(s.ofType(in, expr.Value, false), 1)
	case *ast.StructType:
		for _, field := range expr.Fields.List {
			w = w.plus(s.ofType(in, field.Type, held), max(len(field.Names), 1))
		}
	}
	w.depth++
	return w
}

func (s *scale) ofInstance(in setting, generic ast.Expr, arguments []ast.Expr, held bool) weight {
	w := s.ofType(in, generic, held)
	times, depth := max(w.arguments/len(arguments), 1), w.depth
	w.arguments, w.depth = 0, 0
	for _, argument := range arguments {
		w = w.plus(s.ofType(in, argument, held), times)
	}
	w.depth += depth
	return w
}

func (s *scale) ofConstant(f *file, value ast.Expr) (w weight) {
	ast.Inspect(value, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BasicLit:
			if node.Kind == token.STRING {
				w.parts += len(node.Value)
			}
		case *ast.Ident, *ast.SelectorExpr:
			if found, _ := s.lookUp(f, node.(ast.Expr)); found.held.depth == 0 { // a constant, not a type
				w = w.plus(found.held, 1)
			}
			return false
		}
		return true
	})
	return w
}

// lighten returns what the type checker gets for a declaration, with the heavy parts made unknown,
// and the names of those that deserve a finding.
func (s *scale) lighten(d *decl) (checked []ast.Decl, blamed []*ast.Ident) {
	if len(s.heavy) == 0 {
		return d.syntax.checked, nil
	}
	checked = slices.Clone(d.syntax.checked)
	if group, ok := d.syntax.decl.(*ast.GenDecl); ok && group.Tok != token.VAR {
		light := *group
		light.Specs, checked[0] = slices.Clone(group.Specs), &light
		for i, spec := range group.Specs {
			if first, heavy := s.heavy[spec]; heavy {
				var name *ast.Ident
				if light.Specs[i], name = madeUnknown(spec); first {
					blamed = append(blamed, name)
				}
			}
		}
		return checked, blamed
	}
	for _, spec := range program.LocalTypes(d.syntax.decl) {
		if first, heavy := s.heavy[spec]; heavy {
			if checked = checked[:1]; first { // without the function that holds the local types
				blamed = append(blamed, spec.Name)
			}
		}
	}
	return checked, blamed
}

func madeUnknown(spec ast.Spec) (ast.Spec, *ast.Ident) {
	bad := &ast.BadExpr{From: spec.Pos(), To: spec.End()}
	if named, ok := spec.(*ast.TypeSpec); ok {
		return &ast.TypeSpec{Name: named.Name, TypeParams: named.TypeParams, Type: bad}, named.Name
	}
	names := spec.(*ast.ValueSpec).Names
	return &ast.ValueSpec{Names: names, Values: slices.Repeat([]ast.Expr{bad}, len(names))}, names[0]
}
