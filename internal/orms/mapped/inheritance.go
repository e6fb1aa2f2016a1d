package mapped

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
)

// joinToParent finds how a joined child's table joins its parent's, and merges the fields that both declare.
func (r *reader) joinToParent(n *node) {
	if n.joining != pending || n.Role != schema.RoleModel {
		return
	}
	n.joining = done
	switch {
	case n.Inheritance != schema.JoinedTable:
		if !n.options.garbled() {
			r.rejectOptions(options{n.Tag}, []string{"inherit_condition"}, "only a child with a table of its own is joined to its parent")
		}
		if n.Inheritance == schema.SingleTable {
			r.combineFields(n, true)
		}
	case n.options.has("inherit_condition"):
		var sound bool
		n.InheritJoin, _, sound = r.condition(n.options, "inherit_condition", n.parent.sources, n.own)
		for _, l := range n.own.linksTo(n.parent.sources) {
			if slices.Contains(n.InheritJoin.Pairs, l.pairs(false)[0]) {
				n.joinKey = l.key
			}
		}
		r.combineFields(n, sound && n.InheritJoin.Pairs != nil)
	default:
		links := n.own.linksTo(n.parent.own)
		if len(links) == 1 {
			n.joinKey, n.InheritJoin.Pairs = links[0].key, links[0].pairs(false)
		} else {
			r.reportInheritJoin(n, links)
		}
		r.combineFields(n, len(links) == 1)
	}
}

func (r *reader) reportInheritJoin(n *node, links []link) {
	if len(links) == 0 && (n.own.unsure() || n.parent.own.incomplete) || n.options.garbled() || n.Incomplete {
		return
	}
	parentTable := listWords(sourceNames(n.parent.own.list))
	if len(links) == 0 {
		f := finding.Errorf(finding.InheritJoin, n.Decl.Name,
			"%s has a table of its own and no foreign key to %q, so its rows cannot be joined to those of %s; add one",
			n.Name(), parentTable, n.parent.Name())
		f = n.withParentKey(f)
		f.Message += ", or add concrete if its table holds all its columns"
		r.report(f.See(n.parent.Decl.Name, "the parent"))
		return
	}
	f := finding.Errorf(finding.InheritJoin, n.Decl.Name, "%s has %d foreign keys to %q, so it is not clear which joins it to %s; say so with inherit_condition:",
		n.Name(), len(links), parentTable, n.parent.Name())
	likeliest := max(0, slices.IndexFunc(links, func(l link) bool { return l.holds[0].PrimaryKey }))
	condition := conditionText(links[likeliest])
	f.Message += condition
	for _, l := range links {
		f = f.See(l.key.Span, "one of the keys")
	}
	r.report(f.WithFix("Join on "+condition, n.Tag.Add("inherit_condition:"+condition)))
}

// withParentKey adds the fix that gives a joined child the key to its parent.
func (n *node) withParentKey(f finding.Finding) finding.Finding {
	parent := n.parent.table
	if n.from != nil || parent == nil || parent.PrimaryKey == nil {
		return f
	}
	var edits []finding.Edit
	var added []fix.Code
	var names, references []string
	single := len(parent.PrimaryKey.Columns) == 1
	for _, key := range parent.PrimaryKey.Columns {
		target, own := stateOf(key), n.table.byName[key.Name]
		if mine := n.table.PrimaryKey; own == nil && single && mine != nil && len(mine.Columns) == 1 {
			own = stateOf(mine.Columns[0])
		}
		option := "foreign_key:" + target.reference()
		references = append(references, target.reference())
		switch {
		case own == nil && n.byName[target.attribute.Name] == nil:
			tagValue := "primary_key"
			if key.Name != target.snakeName {
				tagValue += ";column:" + Quote(key.Name)
			}
			if single {
				tagValue += ";" + option
			}
			added, names = append(added, newField(target.attribute.Name, target.goType(n.pkg()), tagValue)), append(names, target.attribute.Name)
		case own == nil || own.attribute.depth > 0 && single: // a mixin's tag is other models' too
			return f
		case single:
			edits = append(edits, setOption(own.member, "foreign_key", option))
		default:
			names = append(names, own.attribute.Name)
		}
	}
	if single {
		f.Message += " with foreign_key:" + references[0] + " on its primary key"
	} else {
		added = append(added, fix.Field("_", fix.Named(ormPath, "ForeignKey"), Grammar.Key, "fields:"+strings.Join(names, ",")+";references:"+strings.Join(references, ",")))
	}
	if added != nil {
		edits = append(edits, fix.AddField(n.Decl, added...))
	}
	return f.WithFix("Add the key to "+n.parent.Name(), edits...)
}

// combineFields makes a child's field that repeats an ancestor's stand for the columns of both.
// With check, it reports one whose columns the join does not equate.
func (r *reader) combineFields(n *node, check bool) {
	for _, a := range n.attributes {
		if a.Kind != schema.ColumnField || len(a.Columns) == 0 {
			continue
		}
		inherited := n.parent.lookup(a.Name)
		if inherited == nil || inherited.Kind != schema.ColumnField || len(inherited.Columns) == 0 || slices.Contains(inherited.Columns, a.Columns[0]) {
			continue
		}
		r.joinToParent(n.parent)
		if check && !a.disputed && !n.Incomplete && !n.equates(a.Columns[0], inherited.Columns) {
			r.report(finding.Warningf(finding.ImplicitCombine, a.span(),
				"%s repeats %s, so one value is written to both %s and %s, which no join equates; rename the field, or remove it to use the inherited one",
				a.Name, inherited.title(), stateOf(a.Columns[0]).title(), stateOf(inherited.Columns[0]).title()).See(inherited.span(), "the inherited field"))
		}
		a.Columns = slices.Concat(a.Columns, inherited.Columns)
	}
}

// equates reports whether the joins of a model make a column equal to one of some others.
func (n *node) equates(c *schema.Column, others []*schema.Column) bool {
	// The usual case needs no walk up the hierarchy.
	if slices.Contains(n.InheritJoin.Pairs, schema.Pair{Left: others[0], Right: c}) {
		return true
	}
	return slices.ContainsFunc(n.joinedSources().equals(c), func(equal *schema.Column) bool { return slices.Contains(others, equal) })
}

// identify finds the columns that tell a model's rows apart.
func (r *reader) identify(n *node) {
	switch parent := n.inherits(); {
	case parent != nil:
		n.PrimaryKey = parent.PrimaryKey
		n.Incomplete = n.Incomplete || n.PrimaryKey == nil && parent.Incomplete
	case n.from != nil:
		n.PrimaryKey = n.boundKey()
	case n.table != nil && n.table.PrimaryKey != nil:
		n.PrimaryKey = n.table.PrimaryKey.Columns
	}
	if !n.options.has("primary_key") || n.Inheritance == schema.SingleTable {
		return
	}
	var key []*schema.Column
	for _, name := range listOf(n.options, "primary_key") {
		if columns := r.findColumns(n, n.options, "primary_key", name); columns != nil {
			key = append(key, columns[0])
		} else {
			n.Incomplete = true
		}
	}
	if key != nil {
		n.PrimaryKey = key
	}
}
