package mapped

import (
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source/finding"
)

func (r *reader) reportSharedConstraint(m *model, a *field) {
	r.report(finding.Errorf(finding.SingleTableOption, a.blame(a.Syntax.Type),
		"%s shares the table of %s, so it cannot add a table constraint; declare it there, or use the column options unique, index, check and foreign_key",
		m.Name(), m.parent.Name()))
}

func (r *reader) reportTablelessConstraint(m *model, a *field) {
	r.report(finding.Warningf(finding.IneffectiveOption, a.Syntax.Type, "%s creates no table, so this constraint has no effect; declare it with the table",
		m.Name()))
}

func (r *reader) reportListedTwice(item tag.Text) {
	r.report(finding.Errorf(finding.MalformedTag, item.Span(), "%s is listed twice, which the database rejects; remove one", item.S))
}

func (r *reader) reportNotInTable(m *model, a *field, name tag.Text) {
	r.report(finding.Errorf(finding.UnknownField, name.Span(),
		"%s has no column in the table %q, so no constraint of that table can cover it; name a field that is stored there",
		a.title(), m.table.Name).See(a.span(), "the field"))
}

func (r *reader) reportSecondKey(t *table, a *field, earlier *schema.Key) {
	r.report(finding.Warningf(finding.IneffectiveOption, a.optionSpan("fields"),
		"the table %q already has the primary key %s, which this one would replace; declare the key once", t.Name, listColumns(earlier.Columns)).
		See(earlier.Span, "the other key"))
}

// rejectSingleTableKey reports a primary key column that a single-table child adds, and whether it is one.
func (r *reader) rejectSingleTableKey(m *model, c *column) bool {
	if !m.sharesTable() {
		return false
	}
	c.PrimaryKey = false
	f := finding.Errorf(finding.SingleTableOption, c.field.blame(c.field.optionSpan("primary_key")),
		"%s shares the table %q, so it cannot add a primary key; remove primary_key, or give the model a table of its own", m.Name(), m.table.Name)
	if m.extends == nil && c.options.has("foreign_key") {
		option := "table:" + Quote(SnakeCase(m.Name()))
		f = f.WithFix("Add "+option, m.Tag.Add(option))
		m.Incomplete = true // it was meant to be joined, so the rest would be right
	}
	if c.field.Via != nil {
		r.report(f.See(c.field.Span(), "the key"))
	} else {
		r.report(f.WithFix("Remove primary_key", c.options[:1].remove("primary_key")))
	}
	return true
}

// requireOption reports a constraint that lacks an option, and returns whether it has a value.
func (r *reader) requireOption(a *field, name, example string) bool {
	if !a.options.has(name) && !a.options.garbled() {
		r.report(finding.Errorf(finding.MalformedTag, a.Syntax.Type, "orm.%s needs the option %s; write %[2]s:%s", a.marker, name, example))
	}
	return a.options.value(name).S != ""
}

// rejectTargets reports a key whose targets are malformed, and whether they are.
func (r *reader) rejectTargets(key foreignKey, option string) bool {
	problem := key.problem(option)
	if problem != "" {
		r.report(finding.Errorf(finding.MalformedTag, key.Span, "%s", problem))
	}
	return problem != ""
}

func (key foreignKey) problem(option string) string {
	for _, target := range key.targets {
		switch first := key.targets[0]; {
		case target.table.S == "" || target.last.S == "":
			return option + " needs a table and a column; write table.column, or schema.table.column"
		case target.last.S[0] != '\'' && strings.ContainsAny(target.last.S, ",:"):
			return option + " runs on after the column's name; separate options with ;, and use orm.ForeignKey for a key of several columns"
		case Unquote(target.table.S) != Unquote(first.table.S):
			return "a foreign key refers to one table, and these columns are of several; declare one orm.ForeignKey for each"
		}
	}
	if len(key.targets) != len(key.Columns) {
		return "fields and references differ in length; name one table.column for each field"
	}
	return ""
}

// checkConventions reports the tokens of a registry's naming conventions that stand for nothing.
func (r *reader) checkConventions(t *tag.Tag) {
	for _, option := range t.Options {
		if option.Spec == nil || option.Reported || !strings.HasPrefix(option.Spec.Name, conventionPrefix) {
			continue
		}
		for _, at := range conventionToken().FindAllStringSubmatchIndex(option.Value.S, -1) {
			token := option.Value.Slice(at[2], at[3])
			if words, _ := parseToken(token.S); words == nil || strings.HasPrefix(token.S, "referred") && option.Spec.Name != conventionPrefix+"fk" {
				r.report(finding.Errorf(finding.MalformedTag, token.Span(), "this convention has no token %q, so it names nothing; use table_name, "+
					"constraint_name, column_0_name, column_0_N_name, column_0_label or, for fk, referred_table_name", token.S))
			}
		}
	}
}
