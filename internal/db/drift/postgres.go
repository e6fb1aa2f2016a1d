package drift

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// enclosePostgres puts the statements in a transaction, which ends in a rollback if any of them fails.
func (p *planner) enclosePostgres(planned []Statement) {
	contains := func(special func(rune) bool) bool {
		return slices.ContainsFunc(planned, func(s Statement) bool { return strings.ContainsFunc(s.SQL, special) })
	}
	p.add("BEGIN")
	if contains(func(r rune) bool { return r > unicode.MaxASCII }) {
		p.add("SET LOCAL client_encoding = 'UTF8'")
	}
	if contains(func(r rune) bool { return r == '\\' }) {
		p.add("SET LOCAL standard_conforming_strings = on")
	}
	if p.SearchPath != "" {
		p.add("SET LOCAL search_path = " + p.SearchPath)
	}
	p.Statements = append(p.Statements, planned...)
	p.add("COMMIT")
}

// postgresClauses returns the clauses of ALTER TABLE that change a column.
func (p *planner) postgresClauses(have, want *catalog.Column) []string {
	var clauses []string
	add := func(needed bool, clause string) {
		if needed {
			clauses = append(clauses, "ALTER COLUMN "+p.Dialect.Quote(want.Name)+" "+clause)
		}
	}
	add(have.Computed != "" && want.Computed == "", "DROP EXPRESSION")
	add(have.Default != "" && want.Default == "", "DROP DEFAULT")
	add(have.Type != want.Type || have.Collation != want.Collation,
		source.Words("TYPE", want.Type, p.named("COLLATE", want.Collation), after("USING", p.conversion(have, want))))
	add(have.Default != want.Default && want.Default != "", "SET DEFAULT "+want.Default)
	add(have.Nullable && !want.Nullable, "SET NOT NULL")
	add(!have.Nullable && want.Nullable, "DROP NOT NULL")
	if id := want.Identity; id != nil && have.Identity != nil {
		add(*id != *have.Identity, fmt.Sprintf("SET GENERATED %s SET START WITH %d SET INCREMENT BY %d", generation(id), id.Start, id.Increment))
	}
	return clauses
}

func (p *planner) postgresComments(have, next *catalog.Table) {
	comment := func(subject, old, text string) {
		if old != text {
			p.add("COMMENT ON " + subject + " IS " + cmp.Or(when(text != "", p.Dialect.Literal(text)), "NULL"))
		}
	}
	comment("TABLE "+next.Name.SQL(p.Dialect), have.Comment, next.Comment)
	for _, column := range next.Columns {
		comment("COLUMN "+next.Name.SQL(p.Dialect)+"."+p.Dialect.Quote(column.Name),
			cmp.Or(p.Column(have, column.Name), &catalog.Column{}).Comment, column.Comment)
	}
}

// conversion returns the USING expression that PostgreSQL needs to change a column's type, if it needs
// one. Without it, a value that is too long is an error; a cast would cut it short.
func (p *planner) conversion(have, want *catalog.Column) string {
	if p.Dialect != dialect.PostgreSQL || have.Type == want.Type || want.Computed != "" {
		return ""
	}
	from, to, name := p.typeOf(have), p.typeOf(want), p.Dialect.Quote(have.Name)
	switch {
	case from.Array() == to.Array() && from.Canonical == to.Canonical, to.Family == coltype.Text,
		from.Family.Numeric() && to.Family.Numeric(), from.Dated() && to.Dated():
		return ""
	case from.Family == coltype.Text:
	case from.Canonical == "boolean" && to.Family.Numeric(), from.Family.Numeric() && to.Canonical == "boolean":
		name += "::integer"
	default: // few other types have a cast to each other
		name += "::text"
	}
	return name + "::" + want.Type
}

// stopNumbering ends each serial or identity that a column of PostgreSQL's is not to keep, and takes
// each new one out of the goal. The function that it returns
// starts the new ones, after the values that the rows hold.
func (p *planner) stopNumbering(t *pair, goal *catalog.Table) (start func()) {
	var later []string
	d, table := p.Dialect, t.have.Name.SQL(p.Dialect)
	for _, have := range t.have.Columns {
		want := p.Column(goal, have.Name)
		if want == nil || d != dialect.PostgreSQL {
			continue
		}
		alter := "ALTER TABLE " + table + " ALTER COLUMN " + d.Quote(have.Name)
		switch {
		case have.Serial && want.Serial && have.Type != want.Type:
			later = append(later, "ALTER SEQUENCE "+have.Sequence+" AS "+want.ValueType())
		case have.Serial && !want.Serial:
			p.add(alter + " DROP DEFAULT")
			p.add("DROP SEQUENCE " + have.Sequence)
			have.Serial = false
		case have.Identity != nil && want.Identity == nil:
			p.add(alter + " DROP IDENTITY")
			have.Identity = nil
		}
		last := "max"
		switch id := want.Identity; {
		case want.Serial && !have.Serial:
			sequence := d.Qualify(t.have.Name.Schema, d.Shorten(t.have.Name.Name+"_"+have.Name+"_seq"))
			later = append(later, fmt.Sprintf("CREATE SEQUENCE %s AS %s OWNED BY %s.%s", sequence, want.ValueType(), table, d.Quote(have.Name)),
				alter+" SET DEFAULT nextval("+d.Literal(sequence)+")")
		case id != nil && have.Identity == nil:
			later = append(later, alter+" ADD "+identitySQL(id))
			if id.Increment < 0 {
				last = "min"
			}
		default:
			continue
		}
		later = append(later, p.catchUp(t.have.Name, want, last))
		want.Serial, want.Identity = false, nil
	}
	return func() {
		for _, sql := range later {
			p.add(sql)
		}
	}
}

// catchUp moves a column's new sequence past the last of its values.
func (p *planner) catchUp(table catalog.Name, column *catalog.Column, last string) string {
	d, start, reached := p.Dialect, int64(1), map[string]string{"max": ">=", "min": "<="}[last]
	if column.Identity != nil {
		start = column.Identity.Start
	}
	value := last + "(" + d.Quote(column.Name) + ")"
	return fmt.Sprintf("SELECT setval(pg_get_serial_sequence(%s, %s), %s) FROM %s HAVING %[3]s %[5]s %d",
		d.Literal(table.SQL(d)), d.Literal(column.Name), value, table.SQL(d), reached, start)
}

func identitySQL(id *catalog.Identity) string {
	return fmt.Sprintf("GENERATED %s AS IDENTITY (START WITH %d INCREMENT BY %d)", generation(id), id.Start, id.Increment)
}

func generation(id *catalog.Identity) string {
	if id.Always {
		return "ALWAYS"
	}
	return "BY DEFAULT"
}
