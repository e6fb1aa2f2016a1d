package drift

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/canonical"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltext"
)

// fillRows gives the existing rows a value in each column that becomes NOT NULL: its default, or the
// zero value in a new column that has none.
func (p *planner) fillRows(t *pair, goal *catalog.Table) {
	next, d := stage(goal), p.Dialect
	var updates []Statement
	var kept string // MySQL would set these to the present time
	for _, want := range goal.Columns {
		if want.OnUpdate != "" {
			kept += fmt.Sprintf(", %s = %[1]s", d.Quote(want.Name))
		}
	}
	filled := false
	for _, want := range goal.Columns {
		switch have := p.Column(t.have, want.Name); {
		case have == nil && p.zero(t, want) != "":
			p.Column(next, want.Name).Default, filled = p.zero(t, want), true
		case p.replacesNull(t, have, want):
			p.Column(next, want.Name).Nullable, filled = true, true
			name := d.Quote(want.Name)
			others := strings.Replace(kept, ", "+name+" = "+name, "", 1)
			update := Statement{
				SQL:    fmt.Sprintf("UPDATE %s SET %s = DEFAULT%s WHERE %[2]s IS NULL", t.have.Name.SQL(d), name, others),
				Losses: []string{nullLoss(t, want)},
			}
			for _, other := range t.have.Columns {
				if sqltext.Read(d, other.Computed).Mentions(want.Name) {
					update.Losses = append(update.Losses, recomputeLoss(t, other))
				}
			}
			if len(t.have.Triggers) > 0 {
				update.Notes = []string{"the table's triggers run for each of these rows"}
			}
			updates = append(updates, update)
		}
	}
	if !filled {
		return
	}
	p.step(t, next)
	if updates != nil && d == dialect.PostgreSQL {
		p.add("SET CONSTRAINTS ALL IMMEDIATE") // a table with pending checks cannot be altered
	}
	p.Statements = append(p.Statements, updates...)
}

// replacesNull reports whether a column that becomes NOT NULL has a default to put where it is NULL.
func (p *planner) replacesNull(t *pair, have, want *catalog.Column) bool {
	return have != nil && have.Nullable && !want.Nullable && want.Computed == "" && !p.InKey(t.want, want.Name) &&
		canonical.Default(p.Dialect, p.typeOf(want), want.Default) != ""
}

// zero returns the value that a new column with no default can start with, if there is an obvious one.
func (p *planner) zero(t *pair, column *catalog.Column) string {
	switch of := p.typeOf(column); {
	case needsNoValue(column) || p.Refers(t.want, column.Name) || p.InKey(t.want, column.Name):
	case of.Family.Numeric():
		return "0"
	case of.Family == coltype.Boolean:
		return p.Dialect.Bool(false)
	case of.Family == coltype.Text && of.Large && p.Dialect == dialect.MySQL:
		return "('')"
	case of.Family == coltype.Text:
		return "''"
	}
	return ""
}

// copyRows returns the INSERT that fills a table like the model's from the rows of the old one, in which
// name gives each column's name. The columns in also are copied as they are.
func (p *planner) copyRows(t *pair, verb, to, from string, name func(string) string, also ...string) string {
	d, columns, values := p.Dialect, slices.Clone(also), slices.Clone(also)
	for _, want := range t.want.Columns {
		have, value := p.Column(t.before, want.Name), ""
		switch {
		case want.Computed != "":
			continue
		case have == nil || p.mustReplace(t, have):
			if value = p.zero(t, want); value == "" && want.Default != "" && len(values) > 0 {
				continue
			}
			value = cmp.Or(value, p.defaultValue(want), "NULL")
		case p.replacesNull(t, have, want):
			value = "coalesce(" + d.Quote(name(have.Name)) + ", " + p.defaultValue(want) + ")"
		default:
			value = d.Quote(name(have.Name))
		}
		columns, values = append(columns, d.Quote(want.Name)), append(values, value)
	}
	return fmt.Sprintf("%s INTO %s (%s)\nSELECT %s FROM %s", verb, to, strings.Join(columns, ", "), strings.Join(values, ", "), from)
}

// defaultValue returns a default as a query must spell it. Only in a default does SQLite take "name" for a string.
func (p *planner) defaultValue(column *catalog.Column) string {
	phrase := sqltext.Read(p.Dialect, column.Default)
	first := phrase.Peek()
	if value, constant := canonical.Constant(phrase); constant && len(phrase.Tokens) == 1 &&
		(first.Kind == sqltext.Quoted || value == first.Text && first.Kind == sqltext.Word) {
		return p.Dialect.Literal(value)
	}
	return column.Default
}

func needsNoValue(column *catalog.Column) bool {
	return column.Nullable || column.Default != "" || column.Computed != "" || column.Serial || column.Identity != nil
}
