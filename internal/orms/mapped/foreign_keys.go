package mapped

import (
	"cmp"
	"strings"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
)

// A foreignKey is a key that a struct declares, with the names that are yet to be looked up.
type foreignKey struct {
	*schema.ForeignKey
	targets []dottedName
}

// A dottedName is [[schema.]table.]column, or [schema.]table.
type dottedName struct {
	schema      string
	table, last tag.Text
}

func parseDotted(text tag.Text) dottedName {
	parts := Path(text)
	name := dottedName{last: parts[len(parts)-1]}
	if len(parts) > 1 {
		name.table = parts[len(parts)-2]
		name.schema = joinParts(parts[:len(parts)-2])
	}
	return name
}

func joinParts(parts []tag.Text) string {
	names := make([]string, len(parts))
	for i, part := range parts {
		names[i] = Unquote(part.S)
	}
	return strings.Join(names, ".")
}

// addForeignKey adds the key from some columns to the targets that an option names. It returns nil
// if they are malformed.
func (r *reader) addForeignKey(m *model, o options, option string, columns []*schema.Column, targets []tag.Text) *schema.ForeignKey {
	key := foreignKey{ForeignKey: &schema.ForeignKey{
		Columns: columns, Span: o.span(option),
		OnDelete: o.text("on_delete"), OnDeleteSpan: o.span("on_delete"), OnUpdate: o.text("on_update"), OnUpdateSpan: o.span("on_update"),
	}}
	deferrable, given := o.truth("deferrable")
	key.InitiallyDeferred = strings.EqualFold(o.text("initially"), "DEFERRED") && (deferrable || !given)
	if key.Deferrable = deferrable || key.InitiallyDeferred; given && !deferrable {
		r.rejectOptions(o, []string{"initially"}, "the key is not deferrable")
	}
	for _, target := range targets {
		if whole := Unquote(target.S); whole != target.S && len(Path(target)) == 1 && !strings.Contains(whole, "'") {
			target = target.Slice(1, len(target.S)-1) // 'table.column'
		}
		key.targets = append(key.targets, parseDotted(target))
	}
	if r.rejectTargets(key, option) {
		m.table.lacksKey = true
		return nil
	}
	key.TargetSchema, key.TargetName = cmp.Or(key.targets[0].schema, m.registry.Schema), Unquote(key.targets[0].table.S)
	for i, target := range key.targets {
		key.TargetColumnNames = append(key.TargetColumnNames, Unquote(target.last.S))
		if c := stateOf(columns[i]); c.Table == &m.table.Table {
			c.refers = true
			if c.value == nil && c.key == nil {
				c.key = key.ForeignKey
			}
		}
	}
	m.keys, m.table.ForeignKeys = append(m.keys, key), append(m.table.ForeignKeys, key.ForeignKey)
	return key.ForeignKey
}

// linkForeignKeys looks up what a struct's keys refer to. The rules report what is missing.
func (r *reader) linkForeignKeys(m *model) {
	for _, key := range m.keys {
		key.TargetColumns = make([]*schema.Column, len(key.Columns))
		target := r.findTable(m, key.TargetSchema, key.TargetName)
		if target == nil {
			continue
		}
		if copied := target.copies[m.scope()]; copied != nil {
			target = copied
		}
		key.Target = &target.Table
		for i, name := range key.targets {
			r.refer(nameSpan(name.table), target.owner.Decl.Name)
			if c := target.byName[key.TargetColumnNames[i]]; c != nil {
				key.TargetColumns[i] = &c.Column
				r.refer(nameSpan(name.last), c.field.Span())
			}
		}
	}
}

// nameSpan returns where a name is written, without its quotes.
func nameSpan(name tag.Text) source.Span {
	if Unquote(name.S) != name.S {
		name = name.Slice(1, len(name.S)-1)
	}
	return name.Span()
}
