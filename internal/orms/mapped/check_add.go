package mapped

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"sync"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
)

// An addCheck looks for calls that hand a session the parent's part of a new object.
type addCheck struct {
	hierarchies
	models func() map[[2]string]*schema.Model // by import path and name
}

type hierarchies struct {
	parents []string // the names of the models that others embed
	methods []string // that bring an object of one into a session
}

type hierarchiesKey struct{}

func isAddable(m *schema.Model) bool {
	return m.ORM == schema.Mapped && m.Role == schema.RoleModel && !m.Decl.Local
}

func hierarchiesOf(models []*schema.Model) *hierarchies {
	h := &hierarchies{}
	for _, m := range models {
		if !isAddable(m) {
			continue
		}
		if len(m.Children) > 0 {
			h.parents = append(h.parents, m.Name())
		}
		for _, field := range m.Fields {
			if r := field.Relationship; r != nil && len(r.Target.Children) > 0 && !r.ViewOnly {
				h.methods = append(h.methods, "Add"+field.Name, "Set"+field.Name)
			}
		}
	}
	return h
}

// CheckAdds reports Add(&engineer.Employee) on a new object, which no session can tell from a plain Employee.
func CheckAdds(from code.Source, s *schema.Schema) []finding.Finding {
	c := &addCheck{hierarchies: hierarchies{methods: []string{"Add"}}}
	for _, component := range s.Components {
		h := memo.Get(&component.Memo, hierarchiesKey{}, func() *hierarchies { return hierarchiesOf(component.Models) })
		c.parents, c.methods = append(c.parents, h.parents...), append(c.methods, h.methods...)
	}
	c.models = sync.OnceValue(func() map[[2]string]*schema.Model {
		models := map[[2]string]*schema.Model{}
		for _, m := range s.Models {
			if isAddable(m) {
				models[[2]string{m.Package(), m.Name()}] = m
			}
		}
		return models
	})
	if len(c.parents) == 0 {
		return nil
	}
	index := code.NewIndex(library{})
	index.Update(from)
	var findings []finding.Finding
	for _, decl := range from.Mentioning(code.NewWords(c.methods)) {
		if slices.ContainsFunc(c.parents, func(name string) bool { return strings.Contains(decl.Chunk.Text, "."+name) }) {
			findings = append(findings, c.checkBody(index.NewReader().Open(decl))...)
		}
	}
	return findings
}

func (c *addCheck) checkBody(scope *code.Scope) (findings []finding.Finding) {
	if scope.Tree() == nil {
		return nil
	}
	known := map[*code.Local]bool{} // a session may have seen the whole of these by now
	ast.Inspect(scope.Tree(), func(node ast.Node) bool {
		call, ok := node.(*ast.CallExpr)
		if !ok {
			return true
		}
		method, _ := call.Fun.(*ast.SelectorExpr)
		for _, argument := range call.Args {
			whole, part := c.partOf(scope, argument)
			if whole != nil && method != nil && c.adds(scope, method) && isNew(scope, whole, known) {
				findings = append(findings, c.reportPart(scope, argument, whole, part))
			}
			known[localOf(scope, argument)] = true
		}
		if method != nil {
			known[localOf(scope, method.X)] = true
		}
		return true
	})
	return findings
}

func (c *addCheck) modelOf(t *code.Type) *schema.Model {
	if t = t.Indirect(); t == nil {
		return nil
	}
	return c.models()[[2]string{t.Path, t.Name}]
}

// partOf takes &whole.Parent apart, through any number of ancestors. It returns nil for any other expression.
func (c *addCheck) partOf(scope *code.Scope, argument ast.Expr) (whole ast.Expr, part *schema.Model) {
	at, _ := withoutAddress(argument).(*ast.SelectorExpr)
	for part = c.modelOf(scope.TypeOf(argument)); at != nil && part != nil; at, _ = ast.Unparen(at.X).(*ast.SelectorExpr) {
		inner, outer := c.modelOf(scope.TypeOf(at)), c.modelOf(scope.TypeOf(at.X))
		if inner == nil || outer == nil || at.Sel.Name != inner.Name() || !descends(outer, inner) {
			break
		}
		whole = at.X
	}
	return whole, part
}

func descends(m, ancestor *schema.Model) bool {
	return m.Parent != nil && (m.Parent == ancestor || descends(m.Parent, ancestor))
}

// adds reports whether a method is a session's Add, or the generated Add… or Set… of a relationship.
func (c *addCheck) adds(scope *code.Scope, method *ast.SelectorExpr) bool {
	name, receiver := method.Sel.Name, scope.TypeOf(method.X)
	if name == "Add" {
		return scope.Member(receiver, name).Owner.Is(ormPath, "Session")
	}
	return slices.Contains(c.methods, name) && (receiver == nil || c.modelOf(receiver) != nil) && scope.Member(receiver, name).Decl == nil
}

// isNew reports whether an expression is an object that this function has made, and has shown to nobody.
func isNew(scope *code.Scope, object ast.Expr, known map[*code.Local]bool) bool {
	local := localOf(scope, object)
	if local == nil {
		return makesObject(scope, object)
	}
	writes := local.Reaching(object.Pos())
	return !known[local] && len(writes) > 0 && !slices.ContainsFunc(writes, func(w code.Write) bool {
		return w.Kind == code.Entered || w.Kind == code.Ranged || w.Kind == code.Set && !makesObject(scope, w.Value)
	})
}

func makesObject(scope *code.Scope, expr ast.Expr) bool {
	switch expr := withoutAddress(expr).(type) {
	case *ast.CompositeLit:
		return true
	case *ast.CallExpr:
		function := scope.Object(expr.Fun)
		return function.Kind == code.Builtin && function.Name == "new"
	}
	return false
}

// localOf returns the variable of x or &x, or nil.
func localOf(scope *code.Scope, expr ast.Expr) *code.Local {
	if name, ok := withoutAddress(expr).(*ast.Ident); ok {
		return scope.Local(name)
	}
	return nil
}

func withoutAddress(expr ast.Expr) ast.Expr {
	if unary, ok := ast.Unparen(expr).(*ast.UnaryExpr); ok && unary.Op == token.AND {
		expr = unary.X
	}
	return ast.Unparen(expr)
}

func (c *addCheck) reportPart(scope *code.Scope, argument, whole ast.Expr, part *schema.Model) finding.Finding {
	t, instead := scope.TypeOf(whole), scope.Span(ast.Unparen(whole)).Text()
	if t.Kind != code.Pointer {
		instead = "&" + instead
	}
	return finding.Errorf(finding.PartialObject, scope.Span(argument),
		"this is only the %s in a new %s, so it would be saved as a plain %[1]s; pass the whole object", part.Name(), c.modelOf(t).Name()).
		WithSafeFix("Pass the whole object", finding.Edit{Span: scope.Span(argument), Text: instead})
}

// library describes as much of package orm as leads to a session or an object.
type library struct{}

func (library) Describes(path string) bool { return path == ormPath }

func (library) Member(owner *code.Type, name string) *code.Type {
	switch owner.Name + "." + name {
	case ".NewDB":
		return code.NewFunc(code.PointerTo(code.NewNamed(ormPath, "DB")), nil)
	case "DB.Session", "DB.SessionIn":
		return code.NewFunc(code.PointerTo(code.NewNamed(ormPath, "Session")))
	case "Session.Add":
		return code.NewFunc()
	}
	return nil
}
