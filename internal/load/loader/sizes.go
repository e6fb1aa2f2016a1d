package loader

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
)

// maxParts bounds the fields of one type, with those of the structs that it holds by value.
const maxParts = 100_000

// maxDepthAboveCut keeps a chain that was cut from growing too large again.
const maxDepthAboveCut = 8

// A size counts the parts of a type with all that it holds written out, or the bytes of a string
// constant. go/types does write them out, so a few lines that double at each level would never end.
type size struct {
	parts     int
	arguments int // how often a generic type holds its arguments
	depth     int
	cut       bool // something in it was too large, which has been said
}

func (w size) plus(other size, times int) size {
	const ceiling = 1 << 30
	sum := func(a, b int) int { return int(min(int64(a)+int64(b)*int64(times), ceiling)) }
	return size{sum(w.parts, other.parts), sum(w.arguments, other.arguments), max(w.depth, other.depth), w.cut || other.cut}
}

// A nameSize is the size that a name stands for.
type nameSize struct {
	held, pointedAt size // an alias is written out behind a pointer too
	open            bool // it is being measured
}

// A sizer measures the types and constants of one package, or of one function.
type sizer struct {
	outer    *sizer
	specs    map[string]sizedSpec
	sizes    map[string]nameSize
	imported func(f *file, qualifier, name string) (nameSize, bool)

	tooLarge map[ast.Spec]bool // what must not be checked; true unless it merely follows from another
	cyclic   bool              // a type may hold itself
}

type sizedSpec struct {
	file  *file
	spec  ast.Spec
	value ast.Expr // of a constant
}

// measure returns the sizer of a package, after use. It adds to the sizes that are known.
func measure(decls []*decl, known map[string]nameSize, imported func(f *file, qualifier, name string) (nameSize, bool)) *sizer {
	s := &sizer{imported: imported, tooLarge: map[ast.Spec]bool{}}
	s.specs, s.sizes = make(map[string]sizedSpec, len(decls)), known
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
			local := &sizer{outer: s, specs: map[string]sizedSpec{}, sizes: map[string]nameSize{}, imported: imported, tooLarge: s.tooLarge}
			for _, spec := range program.LocalTypes(d.syntax.decl) {
				local.declare(nil, d.file, spec)
				delete(local.sizes, spec.Name.Name)
				local.named(spec.Name.Name)
			}
		}
	}
	return s
}

func (s *sizer) declare(names []string, f *file, spec ast.Spec) []string {
	add := func(name string, value ast.Expr) {
		if _, taken := s.specs[name]; !taken || s.outer != nil {
			s.specs[name], names = sizedSpec{f, spec, value}, append(names, name)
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

func (s *sizer) named(name string) (nameSize, bool) {
	if known, ok := s.sizes[name]; ok {
		s.cyclic = s.cyclic || known.open
		return known, true
	}
	declared, ok := s.specs[name]
	if !ok {
		if s.outer != nil {
			return s.outer.named(name)
		}
		return nameSize{}, false
	}
	result, limit := nameSize{held: size{parts: 1}, pointedAt: size{parts: 1}}, maxParts
	s.sizes[name] = nameSize{result.held, result.pointedAt, true} // for a cycle, which the type checker deals with
	if spec, ok := declared.spec.(*ast.TypeSpec); ok {
		in := typeContext{declared.file, spec.TypeParams}
		if result.held = s.ofType(in, spec.Type, true); spec.Assign.IsValid() {
			result.pointedAt = s.ofType(in, spec.Type, false)
		}
	} else {
		result.held, limit = s.ofConstant(declared.file, declared.value), MaxFileSize
	}
	if w := result.held; w.parts+w.arguments > limit || w.depth > maxNesting || w.cut && w.depth > maxDepthAboveCut {
		s.tooLarge[declared.spec] = !w.cut
		result = nameSize{held: size{parts: 1, cut: true}, pointedAt: size{parts: 1}}
	}
	s.sizes[name] = result
	return result, true
}

// allValid reports whether no type is to be made unknown, by the sizer or by the checker.
func (s *sizer) allValid() bool { return len(s.tooLarge) == 0 && !s.cyclic }

func (s *sizer) isDefined(name string) bool {
	spec, ok := s.specs[name].spec.(*ast.TypeSpec)
	return ok && !spec.Assign.IsValid()
}

// A typeContext is where a type expression stands.
type typeContext struct {
	file       *file
	parameters *ast.FieldList
}

func (in typeContext) isParameter(name string) bool {
	return in.parameters != nil && slices.ContainsFunc(in.parameters.List, func(f *ast.Field) bool {
		return slices.ContainsFunc(f.Names, func(parameter *ast.Ident) bool { return parameter.Name == name })
	})
}

func (s *sizer) lookUp(f *file, expr ast.Expr) (found nameSize, ok bool) {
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

func (s *sizer) ofType(in typeContext, expr ast.Expr, held bool) size {
	w := size{parts: 1}
	switch expr := expr.(type) {
	case *ast.Ident, *ast.SelectorExpr:
		if name, ok := expr.(*ast.Ident); ok && in.isParameter(name.Name) {
			return size{arguments: 1}
		} else if ok && !held && s.isDefined(name.Name) {
			return w // measuring it now could close a cycle that does not count, and leave it too small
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

func (s *sizer) ofInstance(in typeContext, generic ast.Expr, arguments []ast.Expr, held bool) size {
	w := s.ofType(in, generic, held)
	times, depth := max(w.arguments/len(arguments), 1), w.depth
	w.arguments, w.depth = 0, 0
	for _, argument := range arguments {
		w = w.plus(s.ofType(in, argument, held), times)
	}
	w.depth += depth
	return w
}

func (s *sizer) ofConstant(f *file, value ast.Expr) (w size) {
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

// withoutTooLarge returns what the type checker gets for a declaration, with the parts that are too large made unknown,
// and the names of those that deserve a finding.
func (s *sizer) withoutTooLarge(d *decl) (checked []ast.Decl, blamed []*ast.Ident) {
	if len(s.tooLarge) == 0 {
		return d.syntax.checked, nil
	}
	checked = slices.Clone(d.syntax.checked)
	if group, ok := d.syntax.decl.(*ast.GenDecl); ok && group.Tok != token.VAR {
		smaller := *group
		smaller.Specs, checked[0] = slices.Clone(group.Specs), &smaller
		for i, spec := range group.Specs {
			if first, tooLarge := s.tooLarge[spec]; tooLarge {
				var name *ast.Ident
				if smaller.Specs[i], name = madeUnknown(spec); first {
					blamed = append(blamed, name)
				}
			}
		}
		return checked, blamed
	}
	for _, spec := range program.LocalTypes(d.syntax.decl) {
		if first, tooLarge := s.tooLarge[spec]; tooLarge {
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
