package diagram

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

// A Line leads from a box to the one that it refers to, or inherits from.
type Line struct {
	From, To *Box
	Columns  []string // of From, which hold the key
	Label    string

	Inherits bool
	Enforced bool // by the database; otherwise only the models know of it
	Optional bool // a row of From may have none in To
	Single   bool // a row of To has at most one in From
}

func (d *Drawing) inheritance(model *schema.Model) {
	if model.Parent == nil || model.Inheritance == schema.NoInheritance {
		return
	}
	line := Line{Label: model.Inheritance.String(), Inherits: true, Single: true}
	if model.Inheritance != schema.SingleTable {
		line.Label += " " + model.Name()
	}
	if model.HasIdentity {
		line.Label += " (" + model.Identity + ")"
	}
	if left, right, ok := ends(model.InheritJoin); ok && model.Inheritance == schema.JoinedTable {
		line.Enforced, d.drawn[signature(right[0].Table, right, d.tableBox(left[0].Table))] = true, true
	}
	line.To, line.From = d.modelBox(model.Parent), d.modelBox(model)
	d.Lines = append(d.Lines, line)
}

func (d *Drawing) foreignKey(table *schema.Table, key *schema.ForeignKey) {
	target := key.Target
	if target == nil {
		target = &schema.Table{Schema: key.TargetSchema, Name: key.TargetName}
	}
	d.link(table, key.Columns, target, true)
}

// relationship draws the joins that no foreign key has drawn. GORM and Bun often have none.
func (d *Drawing) relationship(field *schema.Field) {
	r := field.Relationship
	if r == nil || r.Direction == schema.Unresolved {
		return
	}
	for _, join := range []schema.Condition{r.Join, r.SecondaryJoin} {
		referred, referring, ok := ends(join)
		if r.Direction == schema.ManyToOne {
			referred, referring = referring, referred
		}
		if ok {
			table := referring[0].Table // if it is outside the group, its keys have not been drawn
			enforced := slices.ContainsFunc(table.ForeignKeys, func(key *schema.ForeignKey) bool {
				return key.Target == referred[0].Table && slices.Equal(key.Columns, referring)
			})
			d.link(table, referring, referred[0].Table, enforced)
		}
	}
}

// link draws the line from the columns of a table to the table that they refer to, once.
func (d *Drawing) link(table *schema.Table, columns []*schema.Column, target *schema.Table, enforced bool) {
	to := d.tableBox(target)
	key := signature(table, columns, to)
	if d.drawn[key] {
		return
	}
	d.drawn[key] = true
	d.Lines = append(d.Lines, Line{
		From: d.tableBox(table), To: to, Columns: names(columns), Label: strings.Join(names(columns), ", "), Enforced: enforced,
		Optional: slices.ContainsFunc(columns, func(c *schema.Column) bool { return c.Nullable }), Single: unique(table, columns),
	})
}

// ends returns the two sides of a join. It is false unless each is made of a table's columns.
func ends(join schema.Condition) (left, right []*schema.Column, ok bool) {
	for _, pair := range join.Pairs {
		if pair.Left == nil || pair.Right == nil || pair.Left.Table == nil || pair.Right.Table == nil {
			return nil, nil, false
		}
		left, right = append(left, pair.Left), append(right, pair.Right)
	}
	return left, right, len(left) > 0
}

// signature tells one key from another. It goes by names, since several structs may describe one table.
func signature(table *schema.Table, columns []*schema.Column, target *Box) string {
	sorted := names(columns)
	slices.Sort(sorted)
	return strings.Join(append(sorted, table.QualifiedName(), target.Name), "\x00")
}

func names(columns []*schema.Column) []string {
	texts := make([]string, len(columns))
	for i, column := range columns {
		texts[i] = column.Name
	}
	return texts
}
