package mapped

import (
	"go/token"
	"go/types"
	"unicode"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// An embedding is a struct whose fields are copied to a model.
type embedding struct {
	named  *types.Named
	via    *attribute // nil for the model itself
	outer  *embedding
	fields []attribute
	inner  map[*attribute]*embedding
}

// flatten gives a struct its fields, with those of its mixins and abstract structs. Like Go, it
// goes level by level and enters each struct once, so mixins that double cost nothing.
func (r *reader) flatten(n *node) {
	if n.byName != nil {
		return
	}
	n.byName = make(map[string]*attribute, len(n.layout.members))
	if !n.Decl.Body.Valid() {
		return
	}
	named, _ := structOf(n.Decl.Object.Type())
	top := &embedding{named: named}
	entered := map[*types.Named]*embedding{named: top}
	count := 0
	for queue := []*embedding{top}; len(queue) > 0; queue = queue[1:] {
		e := queue[0]
		r.copyFields(n, e)
		count += len(e.fields)
		for i := range e.fields {
			a := &e.fields[i]
			switch earlier := entered[a.inner]; {
			case !r.isCopied(n, a):
			case e.within(a.inner):
				n.Incomplete = true
				r.reportCycle(a.member, e.named.Obj().Name())
			case earlier != nil:
				earlier.via.twice = earlier.via.twice || earlier.via.depth == a.depth
			case count > maxFields || len(entered) > maxMixins || a.depth >= maxDepth:
				if !n.Incomplete && n.stores() {
					r.report(finding.Errorf(finding.TooComplex, a.Outermost().Span(),
						"%s gets more than %d fields, %d mixins or %d levels of embedding from here, so the rest is not read; flatten the mixins",
						n.Name(), maxFields, maxMixins, maxDepth))
				}
				n.Incomplete = true
			default:
				entered[a.inner] = e.enter(a)
				queue = append(queue, entered[a.inner])
			}
		}
	}
	n.attributes, n.Fields = make([]*attribute, 0, count), make([]*schema.Field, 0, count)
	n.list(top)
}

func (e *embedding) enter(a *attribute) *embedding {
	if e.inner == nil {
		e.inner = map[*attribute]*embedding{}
	}
	e.inner[a] = &embedding{named: a.inner, via: a, outer: e}
	return e.inner[a]
}

func (e *embedding) within(named *types.Named) bool {
	for ; e != nil; e = e.outer {
		if e.named.Obj() == named.Obj() {
			return true
		}
	}
	return false
}

// list puts the fields in source order, each mixin's at the place of its embedding.
func (n *node) list(e *embedding) {
	for i := range e.fields {
		a := &e.fields[i]
		n.attributes, n.Fields = append(n.attributes, a), append(n.Fields, &a.Field)
		if inner := e.inner[a]; inner != nil {
			n.list(inner)
		}
	}
}

// stores reports whether the struct's fields become columns or bind to them.
func (n *node) stores() bool {
	return n.Role == schema.RoleModel || n.Role == schema.RoleTable || n.Role == schema.RoleExtension || n.Role == schema.RoleSelectable
}

// isCopied reports whether a field embeds a mixin or an abstract struct.
func (r *reader) isCopied(n *node, a *attribute) bool {
	if a.form != mixinForm && a.form != baseForm || n.Role == schema.RoleValue {
		return false
	}
	inner := r.node(a.inner)
	if a.form == baseForm {
		return inner != nil && inner.Role == schema.RoleAbstract && inner.level < n.level
	}
	if inner != nil && n.stores() && !inner.embedded {
		inner.embedded = r.addsColumns(inner.layout, 0)
	}
	return inner == nil || inner.home == nil
}

func (r *reader) copyFields(n *node, e *embedding) {
	l := n.layout
	if e.via != nil {
		l = r.layoutOf(e.named)
	}
	n.Incomplete = n.Incomplete || l.broken
	e.fields = make([]attribute, len(l.members))
	for i := range l.members {
		m, a := &l.members[i], &e.fields[i]
		a.member, a.owner = m, n
		a.Field = schema.Field{
			Name: m.variable.Name(), Kind: m.kind, Model: &n.Model, Var: m.variable, Syntax: m.syntax, Tag: m.tag,
			Type: m.value, TypeSpan: m.valueSpan, Optional: m.optional,
		}
		if m == n.home {
			a.Tag = n.Tag
		}
		if e.via != nil {
			a.Via, a.depth, a.twice = &e.via.Field, e.via.depth+1, e.via.twice
			if pkg := r.program.Package(m.variable); pkg == nil || !pkg.Workspace {
				a.shownAt = e.via
			}
		}
		n.Incomplete = n.Incomplete || m.form == unknownForm
		if a.Name != "_" && !r.claimName(n, a) {
			if a.Kind.Attribute() {
				a.Kind = schema.IgnoredField
			}
		} else if n.stores() {
			r.checkMapped(n, a)
		}
	}
}

// claimName applies Go's rule for shadowing, and reports whether the name now means the field.
func (r *reader) claimName(n *node, a *attribute) bool {
	rival, depth := n.byName[a.Name], 0
	if rival != nil {
		depth = rival.depth
	} else if a.depth > 0 {
		rival, depth = n.promoted(a.Name)
	}
	if rival != nil && depth < a.depth {
		return false
	}
	if rival != nil && depth == a.depth && n.stores() && (a.Kind.Attribute() || rival.Kind.Attribute()) {
		r.report(finding.Errorf(finding.ColumnConflict, partingField(&a.Field, &rival.Field).Span(),
			"%s gets two fields named %s at one depth of embedding, so Go can select neither; declare %[2]s in %[1]s itself, or rename one",
			n.Name(), a.Name).See(rival.span(), "the first").See(a.span(), "the second"))
		if rival.owner != n && n.options.has("table") {
			n.byName[a.Name], a.disputed = a, true // its table may need it as a key
			return true
		}
		return false
	}
	if n.byName[a.Name] != nil {
		return false
	}
	if a.twice && a.Kind.Attribute() && n.stores() {
		r.report(finding.Errorf(finding.ColumnConflict, a.Outermost().Span(),
			"%s gets the field %s by two paths of one length, so Go cannot select it; embed its struct only once", n.Name(), a.Name).
			See(a.Span(), "the field"))
	}
	n.byName[a.Name] = a
	return true
}

// partingField returns the field at which the way to a field leaves the way to another of its depth.
func partingField(field, other *schema.Field) *schema.Field {
	for field.Via != nil && field.Via != other.Via {
		if field = field.Via; other.Via != nil {
			other = other.Via
		}
	}
	return field
}

// promoted returns the field of an ancestor that has a name, and its depth as seen from n.
func (n *node) promoted(name string) (*attribute, int) {
	for depth := 0; n.parent != nil; n = n.parent {
		depth += n.distance
		if a := n.parent.byName[name]; a != nil {
			return a, depth + a.depth
		}
	}
	return nil, 0
}

// checkMapped reports a field that looks mapped and is not, or is mapped in a harmful way.
func (r *reader) checkMapped(n *node, a *attribute) {
	looksMapped := a.form == valueForm || a.form == relationshipForm
	switch {
	case looksMapped && a.wrapped && a.Var.Embedded():
		n.Incomplete, a.Kind = true, schema.IgnoredField
		r.report(finding.Errorf(finding.EmbeddedColumn, a.span(),
			"embedding %s makes %s take over its Scan, Value and JSON methods; give the field a name", a.Name, n.Name()).
			WithFix("Give the field a name", finding.Edit{Span: a.Syntax.Type.Before(), Text: n.freeName(a) + " "}))
	case looksMapped && !a.Var.Exported():
		r.report(finding.Warningf(finding.UnmappedField, a.span(), `%s is unexported, so it is not mapped; export it, or tag it orm:"-"`, a.Name).
			WithFix(`Leave it out with orm:"-"`, exclude(a.Tag)))
	case a.form == plainForm && a.Var.Exported() && !undecided(a.Var.Type()) && !a.options.garbled():
		f := finding.Warningf(finding.UnmappedField, a.span(),
			`%s is neither an orm.Mapped nor tagged, so it is not stored; make it an orm.Mapped, or tag it orm:"-"`, a.Name)
		if !a.Var.Embedded() && n.Role != schema.RoleTable && n.Role != schema.RoleSelectable {
			f = f.WithFix("Make it an orm.Mapped", fix.SetType(&a.Field, fix.Mapped(fix.Code{Text: a.Syntax.Type.Text()})))
		}
		r.report(f.WithFix(`Leave it out with orm:"-"`, exclude(a.Tag)))
	case a.form == directiveForm && a.marker == "TypeMap":
		r.report(finding.Warningf(finding.UnmappedField, a.Syntax.Type,
			"%s is not a registry, so its type map entry has no effect; move it to a struct that embeds orm.Base and has no column", n.Name()))
	}
}

// freeName returns a name for an embedded column.
func (n *node) freeName(a *attribute) string {
	if a.options.flag("primary_key") && n.byName["ID"] == nil {
		return "ID"
	}
	if token.IsExported(a.Name) {
		return a.Name
	}
	first, size := utf8.DecodeRuneInString(a.Name)
	return string(unicode.ToUpper(first)) + a.Name[size:]
}
