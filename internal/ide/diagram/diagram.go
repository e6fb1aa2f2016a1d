// Package diagram works out the boxes and lines of an entity-relationship diagram, and writes them as Mermaid.
package diagram

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/schema"
)

// A Drawing is one group's part of a diagram.
type Drawing struct {
	*engine.Group
	Boxes []*Box
	Lines []Line

	names map[string]bool // of the boxes of every group
	boxes map[any]*Box    // by a table's name, or by a model that has no table
	drawn map[string]bool // the keys that have their line
}

// A Box is a table, or a model that has no table of its own.
type Box struct {
	Name     string        // unique in the whole diagram
	Model    *schema.Model // nil for a table that is unknown
	Table    *schema.Table // nil for a model with none
	Rows     []Row
	Selected bool // the table is one of the group's; one that they only refer to has no rows
}

// A Row is a column in its box.
type Row struct {
	*schema.Column
	SQLType string
	Keys    []string // PK, FK and UK
}

// Draw returns the diagram of some groups.
func Draw(groups []*engine.Group) []*Drawing {
	var drawings []*Drawing
	names := map[string]bool{}
	for _, group := range groups {
		d := &Drawing{Group: group, names: names, boxes: map[any]*Box{}, drawn: map[string]bool{}}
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
		drawings = append(drawings, d)
	}
	return drawings
}

// box returns the box with a key, and adds one like wanted if there is none.
func (d *Drawing) box(key any, wanted Box) *Box {
	if d.boxes[key] == nil {
		name := wanted.Name
		for n := 1; d.names[wanted.Name]; n++ {
			wanted.Name = fmt.Sprintf("%s (%s)", name, d.shortName())
			if n > 1 {
				wanted.Name = fmt.Sprintf("%s (%s %d)", name, d.shortName(), n)
			}
		}
		d.names[wanted.Name], d.boxes[key], d.Boxes = true, &wanted, append(d.Boxes, &wanted)
	}
	return d.boxes[key]
}

func (d *Drawing) shortName() string {
	if d.Registry == nil {
		return d.ORM.Title()
	}
	return d.Registry.Name[strings.LastIndexByte(d.Registry.Name, '/')+1:]
}

func (d *Drawing) tableBox(table *schema.Table) *Box {
	return d.box(table.QualifiedName(), Box{Name: table.QualifiedName(), Model: table.Model, Table: table})
}

// modelBox returns a model's own table, or else a box for the model.
func (d *Drawing) modelBox(model *schema.Model) *Box {
	switch {
	case model.From != nil && model.From.Table != nil:
		return d.tableBox(model.From.Table)
	case model.Table == nil || model.Inheritance == schema.SingleTable:
		return d.box(model, Box{Name: model.Name(), Model: model})
	}
	return d.tableBox(model.Table)
}

func (d *Drawing) table(table *schema.Table) {
	referring := map[*schema.Column]bool{}
	for _, key := range table.ForeignKeys {
		for _, column := range key.Columns {
			referring[column] = true
		}
	}
	box := d.tableBox(table)
	box.Selected = true
	for _, column := range table.Columns {
		row := Row{Column: column, SQLType: "unknown"}
		if column.Type != nil {
			if text, _ := column.Type.SQL(d.Dialect); text != "" {
				row.SQLType = text
			}
		}
		if column.PrimaryKey {
			row.Keys = append(row.Keys, "PK")
		}
		if referring[column] {
			row.Keys = append(row.Keys, "FK")
		}
		if !column.PrimaryKey && unique(table, []*schema.Column{column}) {
			row.Keys = append(row.Keys, "UK")
		}
		box.Rows = append(box.Rows, row)
	}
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
