package diagram

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

// A line is solid where the database enforces the link, and dotted where only the models know it.
const (
	solid  = "--"
	dotted = ".."
)

func (d *drawing) inheritance(model *schema.Model) {
	if model.Parent == nil || model.Inheritance == schema.NoInheritance {
		return
	}
	stroke, label := dotted, model.Inheritance.String()
	if model.Inheritance != schema.SingleTable {
		label += " " + model.Name()
	}
	if model.HasIdentity {
		label += " (" + model.Identity + ")"
	}
	if left, right, ok := ends(model.InheritJoin); ok && model.Inheritance == schema.JoinedTable {
		stroke, d.drawn[signature(right[0].Table, right, d.tableEntity(left[0].Table))] = solid, true
	}
	d.line("%s ||%so| %s : %s", d.modelEntity(model.Parent), stroke, d.modelEntity(model), quote(label))
}

func (d *drawing) foreignKey(table *schema.Table, key *schema.ForeignKey) {
	target := key.Target
	if target == nil {
		target = &schema.Table{Schema: key.TargetSchema, Name: key.TargetName}
	}
	d.link(table, key.Columns, target, solid)
}

// relationship draws the joins that no foreign key has drawn. GORM and Bun often have none.
func (d *drawing) relationship(field *schema.Field) {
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
			d.link(referring[0].Table, referring, referred[0].Table, dotted)
		}
	}
}

// link draws the line from the columns of a table to the table that they refer to, once.
func (d *drawing) link(table *schema.Table, columns []*schema.Column, target *schema.Table, stroke string) {
	key := signature(table, columns, d.tableEntity(target))
	if d.drawn[key] {
		return
	}
	d.drawn[key] = true
	one, many := "||", "o{"
	if slices.ContainsFunc(columns, func(c *schema.Column) bool { return c.Nullable }) {
		one = "|o"
	}
	if unique(table, columns) {
		many = "o|"
	}
	d.line("%s %s%s%s %s : %s", d.tableEntity(target), one, stroke, many, d.tableEntity(table), quote(strings.Join(names(columns), ", ")))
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
func signature(table *schema.Table, columns []*schema.Column, target string) string {
	sorted := names(columns)
	slices.Sort(sorted)
	return strings.Join(append(sorted, table.QualifiedName(), target), "\x00")
}

func names(columns []*schema.Column) []string {
	texts := make([]string, len(columns))
	for i, column := range columns {
		texts[i] = column.Name
	}
	return texts
}
