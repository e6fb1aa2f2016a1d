package mapped

import (
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// checkConcrete reports the columns of its parent that a concrete child does not declare again.
func (r *reader) checkConcrete(n *node) {
	if n.Inheritance != schema.ConcreteTable || n.Incomplete || n.AbstractConcrete {
		return
	}
	if !n.options.flag("concrete") && n.options.has("table") && !n.options.garbled() {
		r.report(finding.Errorf(finding.InheritJoin, n.Decl.Name, "%s is abstract_concrete, so it has no table for %s to be joined to; add concrete",
			n.parent.Name(), n.Name()).
			WithSafeFix("Add concrete", setFlag(n.home, "concrete")))
		return
	}
	var missing []*attribute
	var names []string
	for _, a := range n.parent.visible() {
		if stored := a.Kind == schema.ColumnField || a.Kind == schema.CompositeField && a.ownsColumns(); stored && n.byName[a.Name] == nil {
			missing, names = append(missing, a), append(names, a.Name)
		}
	}
	if missing == nil || !n.options.has("table") && n.from == nil {
		return
	}
	f := finding.Warningf(finding.ConcreteColumn, n.Decl.Name,
		"%s is concrete and does not declare %s of %s, so those values are promoted but never stored; declare each again in %[1]s",
		n.Name(), listWords(names), n.parent.Name())
	var fields []fix.Code
	for _, a := range missing {
		f = f.See(a.span(), "declared here")
		fields = append(fields, fix.Field(a.Name, fix.Type(a.Var.Type(), n.pkg()), Grammar.Key, a.Tag.Value.S))
		if a.options.flag("primary_key") && n.PrimaryKey == nil {
			n.Incomplete = true // the missing key follows from this
		}
	}
	r.report(f.WithFix("Declare "+listWords(names)+" again", fix.AddField(n.Decl, fields...)))
}
