package mapped

import (
	"go/token"
	"go/types"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// resolveDefaults reads the values that the program computes for a model's fields.
func (r *reader) resolveDefaults(m *model) {
	for _, a := range m.fields {
		if (a.options.has("default") || a.options.has("onupdate")) && r.takesDefaults(a) {
			a.Default, a.OnUpdate = r.generator(a, "default"), r.generator(a, "onupdate")
		}
	}
}

// generator returns what an option says to compute, or nil.
func (r *reader) generator(a *field, option string) *schema.Generator {
	text := a.options.value(option).S
	if text == "" || a.options.garbled() {
		return nil
	}
	g := &schema.Generator{Text: text, Bare: a.optional}
	name, called := strings.CutSuffix(text, "()")
	fits := false
	switch {
	case strings.EqualFold(text, "now()"):
		g.Kind, fits = schema.Now, program.Is(a.bare, "time", "Time")
	case strings.EqualFold(text, "uuid()"):
		g.Kind, fits = schema.NewUUID, holdsUUID(a.bare)
	case token.IsIdentifier(name) && name != "true" && name != "false":
		if g.Object = r.declaredBeside(a, option, name); g.Object == nil {
			r.reportNoSuchValue(a, option, name, called)
			return nil
		}
		fits = a.takesObject(g, called)
	default:
		if Unquote(text) != text {
			g.Text = strconv.Quote(Unquote(text))
		} else if !isNumberOrTruth(text) {
			r.reportNotAValue(a, option)
			return nil
		}
		g.Kind, fits = schema.Literal, represents(a.bare, g.Text)
	}
	if !fits {
		r.reportMisfit(a, option, g)
		return nil
	}
	r.checkGenerator(a, option, g)
	return g
}

// declaredBeside returns what a name means in the package of the tag that has an option: the field's or a template's.
func (r *reader) declaredBeside(a *field, option, name string) types.Object {
	pkg := a.Var.Pkg()
	_, written := a.options.find(option)
	for i, embedded := range templatePath(a.Var.Type()) {
		if i+1 < len(a.options) && a.options[i+1] == written {
			pkg = embedded.Pkg()
		}
	}
	return pkg.Scope().Lookup(name)
}

// takesObject completes a generator that names a constant or a function, and reports whether the field can hold its value.
func (a *field) takesObject(g *schema.Generator, called bool) bool {
	switch object := g.Object.(type) {
	case *types.Const:
		g.Kind = schema.Constant
		if basic, ok := object.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
			return !called && types.AssignableTo(basic, a.bare)
		}
		return !called && (program.Unknown(object.Type()) || types.Identical(object.Type(), a.bare))
	case *types.Func:
		signature := object.Signature()
		if g.Kind = schema.Function; !called || signature.Params().Len() != 0 || signature.Results().Len() != 1 || signature.TypeParams() != nil {
			return false
		}
		result := signature.Results().At(0).Type()
		if types.AssignableTo(result, a.value) {
			g.Bare = false
			return true
		}
		return program.Unknown(result) || types.Identical(result, a.bare)
	}
	return false
}

func holdsUUID(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Kind() == types.String
	case *types.Array:
		return t.Len() == 16 && types.Identical(t.Elem(), types.Typ[types.Byte])
	}
	return false
}

func isNumberOrTruth(text string) bool {
	_, err := strconv.ParseFloat(text, 64)
	return err == nil && !strings.ContainsAny(text, "nN") || text == "true" || text == "false" // neither Inf nor NaN is Go
}

// represents reports whether a Go literal is a value of a type.
func represents(t types.Type, literal string) bool {
	basic, ok := t.Underlying().(*types.Basic)
	if !ok || (basic.Kind() == types.String) != (literal[0] == '"') {
		return false
	}
	_, err := types.Eval(token.NewFileSet(), nil, token.NoPos, basic.Name()+"("+literal+")")
	return err == nil
}
