package mapped

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

var defaultOptions = []string{"default", "onupdate"}

// takesDefaults reports whether the program can give a field its value, and says why not.
func (r *reader) takesDefaults(a *field) bool {
	because := ""
	switch {
	case a.value == nil || a.owner.Role == schema.RoleTable || a.owner.Role == schema.RoleSelectable:
		because = "only a model's fields have values in the program"
	case a.Kind == schema.ExpressionField || a.Kind == schema.SynonymField:
		because = "the field has no column"
	case a.Kind != schema.ColumnField && a.Kind != schema.CompositeField || undecided(a.value):
		return false
	case a.options.has("computed") || a.options.flag("identity_always") || a.options.flag("system"):
		because = "only the database sets the column"
	default:
		return true
	}
	r.rejectOptions(a.options, defaultOptions, because)
	return false
}

func (r *reader) reportNoSuchValue(a *field, option, name string, called bool) {
	at := a.options.value(option).Span()
	if called {
		r.report(finding.Errorf(finding.DefaultValue, at,
			"this package has no function %s; write now(), uuid() or a function that it declares, or server_default for SQL", name))
		return
	}
	f := finding.Errorf(finding.DefaultValue, at, "this package has no constant %s; declare it, or put text in single quotes", name)
	if _, t := a.options.find(option); represents(a.bare, `""`) {
		f = f.WithFix("Put it in quotes", t.Replace(at, "'"+name+"'"))
	}
	r.report(f)
}

func (r *reader) reportNotAValue(a *field, option string) {
	r.report(finding.Errorf(finding.DefaultValue, a.options.value(option).Span(),
		"%s takes a number, true, false, 'text', now(), uuid(), or a Constant or Function() of this package; for SQL, write server_default",
		option))
}

func (r *reader) reportMisfit(a *field, option string, g *schema.Generator) {
	value, goType := a.options.value(option), program.TypeString(a.value, a.Var.Pkg())
	f := finding.Errorf(finding.DefaultValue, value.Span(), "%s is %s, which cannot hold %s; name a func() %[2]s instead", a.Name, goType, value.S)
	if function, ok := g.Object.(*types.Func); ok {
		f.Message = fmt.Sprintf("%s needs a func() %s to call; declare %s so, and write %[1]s:%[3]s()", option, goType, function.Name())
	}
	r.report(f)
}

// checkGenerator reports a value that the field can hold, and yet will not work.
func (r *reader) checkGenerator(a *field, option string, g *schema.Generator) {
	value := a.options.value(option)
	if g.Object != nil && !g.Object.Exported() && g.Object.Pkg() != a.owner.pkg() {
		r.report(finding.Errorf(finding.DefaultValue, a.blame(a.span()),
			"the %s of %s names %s, which package %s does not export, so the code generated here cannot use it; export it",
			option, a.Name, g.Object.Name(), g.Object.Pkg().Name()).See(value.Span(), "named here"))
	}
	if g.Kind != schema.Literal || len(a.Columns) == 0 {
		return
	}
	if t := sqltype.Of(a.Columns[0].Type, dialect.Generic); t != nil && t.Enum != nil && !slices.Contains(t.Enum.Labels, Unquote(value.S)) {
		r.report(finding.Errorf(finding.DefaultValue, value.Span(), "%s is no label of the enum, so the database would refuse it; write one of %s",
			value.S, listWords(t.Enum.Labels)))
	}
}
