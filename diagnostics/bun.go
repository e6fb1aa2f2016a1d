package diagnostics

import (
	"iter"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/schema"
)

// A bunColumn is a field that Bun stores in a table.
type bunColumn struct {
	*schema.Field
	*bun.Attribute
}

// bunColumns yields the stored fields of Bun's tables, but for those whose tag has a known mistake.
func (p *pass) bunColumns() iter.Seq[bunColumn] {
	return func(yield func(bunColumn) bool) {
		for table := range p.ownTables() {
			if table.ORM != schema.Bun || bun.Presumed(table) {
				continue
			}
			for _, column := range table.Columns {
				if a := bun.AttributeOf(column.Field); !a.Damaged && !yield(bunColumn{column.Field, a}) {
					return
				}
			}
		}
	}
}

func (c bunColumn) column() *schema.Column { return c.Columns[0] }

func (c bunColumn) has(option string) bool { return c.Tag.Option(option) != nil }

// written returns the type option.
func (c bunColumn) written() string {
	if option := c.Tag.Option("type"); option != nil {
		return option.Value.S
	}
	return ""
}

func (c bunColumn) goType() string { return program.TypeString(c.Type, c.Var.Pkg()) }
