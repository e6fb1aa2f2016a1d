package drift

import (
	"fmt"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/sql/coltype"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// losses says how a change to a table's columns can lose data.
func (p *planner) losses(t *pair, next *catalog.Table) []string {
	var losses []string
	for _, have := range t.have.Columns {
		name := t.have.Name.String() + "." + have.Name
		switch want := p.Column(next, have.Name); {
		case have.Computed != "" && (want == nil || want.Computed != ""): // its values follow from the others
		case want == nil:
			losses = append(losses, fmt.Sprintf("drops column %q and its values", name))
		case want.Computed != "":
			losses = append(losses, fmt.Sprintf("replaces the values of column %q by computed ones", name))
		case have.Type != want.Type && !coltype.Widens(p.Dialect, p.typeOf(have), p.typeOf(want)):
			losses = append(losses, fmt.Sprintf("converts column %q from %s to %s, which may not hold every value", name, have.Type, want.Type))
		case p.Dialect == dialect.MySQL && want.Charset != have.Charset && want.Charset != "" && !sameSetting(want.Charset, "utf8mb4"):
			losses = append(losses, fmt.Sprintf("converts column %q to %s, which may not hold every character", name, want.Charset))
		}
	}
	if p.Dialect == dialect.MySQL && next.Engine != t.have.Engine && (sameSetting(next.Engine, "memory") || sameSetting(next.Engine, "blackhole")) {
		losses = append(losses, fmt.Sprintf("the engine %s does not keep the rows of table %q", next.Engine, t.have.Name))
	}
	return losses
}

// obstacles says which rows would make a change to a table's columns fail.
func (p *planner) obstacles(t *pair, next *catalog.Table) []string {
	var notes []string
	for _, want := range next.Columns {
		switch have := p.Column(t.have, want.Name); {
		case needsNoValue(want):
		case have == nil && p.Dialect == dialect.MySQL:
			notes = append(notes, fmt.Sprintf("column %q has no default, so the server chooses a value for the existing rows", want.Name))
		case have == nil:
			notes = append(notes, fmt.Sprintf("this fails if the table has rows: give column %q a default, or make it nullable", want.Name))
		case have.Nullable:
			notes = append(notes, fmt.Sprintf("this fails if a row has NULL in column %q", want.Name))
		}
	}
	return notes
}
