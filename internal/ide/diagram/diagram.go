// Package diagram draws tables, keys and inheritance as a Mermaid entity-relationship diagram.
package diagram

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
)

// Mermaid returns the diagram of some groups. A table that they only refer to is drawn without columns.
func Mermaid(groups []*engine.Group) string {
	var text strings.Builder
	text.WriteString("erDiagram\n")
	labels := map[string]bool{}
	for _, group := range groups {
		d := &drawing{Group: group, text: &text, labels: labels, entities: map[any]string{}, drawn: map[string]bool{}}
		if group.Assumed {
			d.line("%%%% %s", group.Remark())
		}
		for _, table := range group.Tables {
			d.table(table)
		}
		for _, model := range group.Models {
			d.inheritance(model)
		}
		for _, table := range group.Tables {
			for _, key := range table.ForeignKeys {
				d.foreignKey(table, key)
			}
		}
		for _, model := range group.Models {
			for _, field := range model.Fields {
				d.relationship(field)
			}
		}
	}
	return text.String()
}

// A drawing is one group's part of a diagram.
type drawing struct {
	*engine.Group
	text     *strings.Builder
	labels   map[string]bool // of every group, since Mermaid takes two entities of one name for one
	entities map[any]string  // by a table's name, or by a model that has no table
	drawn    map[string]bool // the keys that have their line
}

func (d *drawing) line(format string, arguments ...any) {
	fmt.Fprintf(d.text, "    "+format+"\n", arguments...)
}

// entity returns the name that a table or a model has in the diagram.
func (d *drawing) entity(key any, name string) string {
	if d.entities[key] == "" {
		label := name
		for n := 1; d.labels[label]; n++ {
			label = fmt.Sprintf("%s (%s)", name, d.shortName())
			if n > 1 {
				label = fmt.Sprintf("%s (%s %d)", name, d.shortName(), n)
			}
		}
		d.labels[label], d.entities[key] = true, quote(label)
	}
	return d.entities[key]
}

func (d *drawing) shortName() string {
	if d.Registry == nil {
		return d.ORM.Title()
	}
	return d.Registry.Name[strings.LastIndexByte(d.Registry.Name, '/')+1:]
}

func (d *drawing) tableEntity(table *schema.Table) string {
	return d.entity(table.QualifiedName(), table.QualifiedName())
}

// modelEntity returns a model's own table, or else a box for the model.
func (d *drawing) modelEntity(model *schema.Model) string {
	switch {
	case model.From != nil && model.From.Table != nil:
		return d.tableEntity(model.From.Table)
	case model.Table == nil || model.Inheritance == schema.SingleTable:
		return d.entity(model, model.Name())
	}
	return d.tableEntity(model.Table)
}

func (d *drawing) table(table *schema.Table) {
	referring := map[*schema.Column]bool{}
	for _, key := range table.ForeignKeys {
		for _, column := range key.Columns {
			referring[column] = true
		}
	}
	d.line("%s {", d.tableEntity(table))
	for _, column := range table.Columns {
		var keys []string
		if column.PrimaryKey {
			keys = append(keys, "PK")
		}
		if referring[column] {
			keys = append(keys, "FK")
		}
		if !column.PrimaryKey && unique(table, []*schema.Column{column}) {
			keys = append(keys, "UK")
		}
		d.line("    %s", d.attribute(column, strings.Join(keys, ", ")))
	}
	d.line("}")
}

// attribute returns a column's row. Mermaid takes only plain words for a type and a name, so what
// does not fit goes in the row's comment.
func (d *drawing) attribute(column *schema.Column, keys string) string {
	var remarks []string
	name := word(column.Name)
	if name != column.Name {
		remarks = append(remarks, column.Name)
	}
	sqlType := "unknown"
	if column.Type != nil {
		if text, _ := column.Type.SQL(d.Dialect); text != "" {
			sqlType = text
		}
	}
	short, whole := typeWord(sqlType)
	if !whole {
		remarks = append(remarks, sqlType)
	}
	if column.Nullable && !column.PrimaryKey {
		remarks = append(remarks, "null")
	}
	if field := column.Field; field != nil && field.Model != nil {
		if field.Model.Inheritance == schema.SingleTable {
			remarks = append(remarks, "of "+field.Model.Name())
		}
		if field == field.Model.Discriminator {
			remarks = append(remarks, "discriminator")
		}
	}
	if column.Comment != "" {
		remarks = append(remarks, column.Comment)
	}
	row := strings.TrimSpace(short + " " + name + " " + keys)
	if len(remarks) > 0 {
		row += " " + quote(strings.Join(remarks, ", "))
	}
	return row
}

// unique reports whether no two rows of a table agree in some columns.
func unique(table *schema.Table, columns []*schema.Column) bool {
	within := func(key *schema.Key) bool {
		return key != nil && len(key.Columns) > 0 &&
			!slices.ContainsFunc(key.Columns, func(c *schema.Column) bool { return !slices.Contains(columns, c) })
	}
	return within(table.PrimaryKey) || slices.ContainsFunc(table.Uniques, within) ||
		slices.ContainsFunc(table.Indexes, func(index *schema.Index) bool {
			return index.Unique && index.Where == "" && len(index.Parts) > 0 &&
				!slices.ContainsFunc(index.Parts, func(part schema.IndexPart) bool { return !slices.Contains(columns, part.Column) })
		})
}
