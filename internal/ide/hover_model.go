package ide

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func (h *hover) model(model *schema.Model) {
	kind := "struct"
	if model.Role == schema.RoleModel {
		kind = "model"
	}
	h.paragraph("%s %s %s: %s", model.ORM.Title(), kind, code(model.Name()), prose(Summary(model)))
	h.verdict(model)
	if Previewable(model) {
		h.createTable(model)
	}
	if model.Table == nil { // then how it is selected says more
		if statements := query.Statements(model, dialectOf(h.snapshot, model)); len(statements) > 0 {
			h.sql(statements[0].SQL + ";")
		}
	}
	switch model.Role {
	case schema.RoleModel:
		h.hierarchy(model)
	case schema.RoleRegistry:
		h.registry(model)
	default:
		if users := Subtypes(h.snapshot, model); len(users) > 0 {
			h.item("Embedded by %s", namesOf(users, (*schema.Model).Name))
		}
	}
	if model.Incomplete {
		h.paragraph("Fields may be missing: the struct, or one that it embeds, could not be read whole.")
	}
	if Previewable(model) {
		h.dialect(model)
	}
}

// verdict says why a GORM or Bun struct is a table or is none, and how to overrule a guess.
func (h *hover) verdict(model *schema.Model) {
	why, ok := Why(h.snapshot, model)
	if !ok {
		return
	}
	outcome, directive := "no table", "//ormls:table"
	if model.Role == schema.RoleModel {
		outcome, directive = "a table", "//ormls:no-table"
	}
	text := h.sprintf("It is %s because %s%s.", []any{outcome, prose(why.Reason), h.place(why.At)})
	if why.Remark != "" {
		text += h.sprintf(" It is %s.", []any{prose(why.Remark)})
	}
	if !why.Certain {
		text += h.sprintf(" If that is wrong, write %s above it.", []any{code(directive)})
	}
	h.paragraph("%s", text)
}

// createTable shows the table that a model's own columns go to and the join tables that it asks
// for, or else the tables that it reads.
func (h *hover) createTable(model *schema.Model) {
	var text strings.Builder
	for _, group := range h.snapshot.Select(engine.Filter{Model: model}) {
		if model.Table != nil {
			group.Tables = slices.DeleteFunc(group.Tables, func(t *schema.Table) bool { return t != model.Table && t.Model != model })
		}
		text.WriteString(engine.SQLText(group.DDL()))
	}
	h.sql(text.String())
}

func (h *hover) dialect(model *schema.Model) {
	switch choice := h.snapshot.DialectOf(model, dialect.Unknown); {
	case choice.Assumed:
		h.paragraph("No dialect is set, so this is %s. Set %s in %s to choose one.", choice.Dialect.Title(), code("dialect"), code(".ormls.yaml"))
	case choice.Source == "":
		h.paragraph("Shown for %s, as the editor's settings ask.", choice.Dialect.Title())
	default:
		h.paragraph("Shown for %s, which comes from %s.", choice.Dialect.Title(), choice.Source)
	}
}

func (h *hover) hierarchy(model *schema.Model) {
	if model.Parent != nil {
		var line []string
		for m := model; m != nil; m = m.Parent {
			line = append(line, h.code(m.Name()))
		}
		if len(line) > maxNames {
			line = slices.Replace(line, maxNames/2, len(line)-maxNames/2, "…")
		}
		slices.Reverse(line)
		h.item("Hierarchy: %s", strings.Join(line, " → "))
	}
	if join := conditionText(model.InheritJoin); join != "" {
		h.item("Joined to its parent on %s", code(join))
	}
	for _, form := range []schema.Inheritance{schema.JoinedTable, schema.SingleTable, schema.ConcreteTable} {
		children := slices.DeleteFunc(slices.Clone(model.Children), func(child *schema.Model) bool { return child.Inheritance != form })
		if len(children) > 0 {
			h.item("Children (%s): %s", form, namesOf(children, (*schema.Model).Name))
		}
	}
	switch by := model.Discriminator; {
	case model.PolymorphicAbstract:
		h.item("It has no rows of its own, only those of its descendants")
	case by != nil && model.HasIdentity:
		h.item("Its rows have %s in the discriminator %s", code(model.Identity), code(by.Name))
	case by != nil:
		h.item("The discriminator is %s", code(by.Name))
	}
	if model.WithPolymorphic {
		h.item("Its SELECT takes in all its descendants")
	}
	if len(model.OrderBy) > 0 {
		h.item("Ordered by %s, unless a query says otherwise", namesOf(model.OrderBy, orderText))
	}
	if model.Version != nil {
		h.item("Every UPDATE and DELETE checks the version in %s", code(model.Version.Name))
	}
	if model.NextVersion != nil {
		h.item("Each new version comes from %s", code(model.NextVersion.Name()))
	}
	if hooks := mapped.Hooks(model); len(hooks) > 0 {
		h.item("Sessions call %s", names(hooks))
	}
}

func (h *hover) registry(model *schema.Model) {
	if tables := h.snapshot.Schema.TablesOf(model.Registry); model.Registry != nil && len(tables) > 0 {
		h.item("Tables: %s", namesOf(tables, (*schema.Table).QualifiedName))
	}
}

// conditionText spells a join for people: its names are not quoted.
func conditionText(on schema.Condition) string {
	if on.SQL != "" {
		return on.SQL
	}
	return strings.Join(namesOf(on.Pairs, func(p schema.Pair) string { return columnName(p.Left) + " = " + columnName(p.Right) }), " AND ")
}
