package drift

import (
	"fmt"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// conversion returns the USING expression that PostgreSQL needs to change a column's type, if it needs
// one. Without it, a value that is too long is an error; a cast would cut it short.
func (p *planner) conversion(have, want *catalog.Column) string {
	if p.Dialect != dialect.PostgreSQL || have.Type == want.Type || want.Computed != "" {
		return ""
	}
	from, to, name := p.typeOf(have), p.typeOf(want), p.Dialect.Quote(have.Name)
	switch {
	case from.Array() == to.Array() && from.Canonical == to.Canonical, to.Family == coltype.Text, from.Family.Numeric() && to.Family.Numeric(), from.Dated() && to.Dated():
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
// each new one out of the goal. Atlas can plan neither for a column that exists. The function that it
// returns starts the new ones, after the values that the rows hold.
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
			later = append(later, "ALTER SEQUENCE "+have.Sequence+" AS "+want.Type)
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
			sequence := d.Qualify(t.have.Name.Schema, t.have.Name.Name+"_"+have.Name+"_seq")
			later = append(later, fmt.Sprintf("CREATE SEQUENCE %s AS %s OWNED BY %s.%s", sequence, want.Type, table, d.Quote(have.Name)),
				alter+" SET DEFAULT nextval("+d.Literal(sequence)+")")
		case id != nil && have.Identity == nil:
			later = append(later, fmt.Sprintf("%s ADD GENERATED %s AS IDENTITY (START WITH %d INCREMENT BY %d)", alter, generation(id), id.Start, id.Increment))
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

func generation(id *catalog.Identity) string {
	if id.Always {
		return "ALWAYS"
	}
	return "BY DEFAULT"
}
