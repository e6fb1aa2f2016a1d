package mapped

import (
	"slices"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// checkColumns reports what is wrong with the columns that a struct declares, now that they are complete.
func (r *reader) checkColumns(m *model) {
	for _, c := range m.columns {
		if len(c.tag.Options) > 0 {
			r.checkColumnOptions(c)
		}
		if m.sharesTable() && c.required() && !c.options.flag("primary_key") && !c.options.garbled() && !m.options.garbled() && !m.uncertain() {
			r.reportRequired(m, c)
		}
	}
	for _, again := range m.shared {
		if first := again.selects; typesDiffer(again.Type, first.Type) {
			first.Rivals = append(first.Rivals, again.Field)
		}
	}
}

// sharesTable reports whether the struct's columns are in rows that other models write too.
func (m *model) sharesTable() bool {
	return m.Inheritance == schema.SingleTable || m.extends != nil && m.extends.Inheritance == schema.SingleTable
}

func (r *reader) reportRequired(m *model, c *column) {
	f := finding.Warningf(finding.SingleTableNotNull, c.field.span(),
		"column %q is NOT NULL in the shared table %q, so rows of models without it cannot be inserted; "+
			"make it optional, or add nullable or a server_default",
		c.Name, m.table.Name)
	if !c.options.has("nullable") {
		f = f.WithFix("Make the type optional", fix.MakeOptional(c.Field))
	}
	if c.fieldDecl == c.field.fieldDecl {
		f = f.WithFix("Add nullable", setFlag(c.fieldDecl, "nullable"))
	}
	r.report(f)
}

// typesDiffer reports whether some dialect spells two known types differently.
func typesDiffer(a, b schema.Type) bool {
	return slices.ContainsFunc(dialect.All, func(d dialect.Dialect) bool {
		x, y := sqltype.Of(a, d), sqltype.Of(b, d)
		return x != nil && y != nil && x.SQL(d) != y.SQL(d)
	})
}

// checkColumnOptions reports options that the column's other options leave without effect.
func (r *reader) checkColumnOptions(c *column) {
	o := c.options
	if o.garbled() {
		return
	}
	if !o.has("foreign_key") {
		r.rejectOptions(o, []string{"on_delete", "on_update", "deferrable", "initially"}, "the field has no foreign_key")
	}
	switch {
	case c.Computed != nil:
		r.rejectOptions(o, []string{"server_default", "identity", "identity_always", "identity_start", "identity_increment"}, "the column is computed")
	case c.Identity != nil:
		r.rejectOptions(o, []string{"server_default"}, "the database numbers an identity column")
		if t := sqltype.Of(c.Type, dialect.Generic); t != nil && t.Family() != sqltype.Integer &&
			t.Family() != sqltype.Decimal && t.Family() != sqltype.Other {
			r.report(finding.Errorf(finding.AutoIncrement, c.Identity.Span,
				"the database numbers only integers, and column %q is %s; remove the option, or change the type", c.Name, t))
		}
		fallthrough
	default:
		r.rejectOptions(o, []string{"persisted"}, "the column is not computed")
	}
}

func (r *reader) reportColumnList(d *fieldDecl) {
	r.report(finding.Errorf(finding.MalformedTag, d.options.span("column"),
		"a new column has one name, and only a model over orm.From takes a list; put a name with a comma in single quotes, or separate options with ;"))
}
