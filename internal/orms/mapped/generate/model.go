package generate

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/mapped/query"
	"github.com/ormls/ormls/internal/schema"
)

var inheritances = [...]string{schema.JoinedTable: "Joined", schema.SingleTable: "Single", schema.ConcreteTable: "Concrete"}

// model returns the mapping.Model of a model or an extension.
func (f *file) model(m *schema.Model) string {
	var values, relationships, accessors []string
	for _, field := range storedFields(m) {
		if original(field).Relationship != nil {
			relationships, accessors = append(relationships, f.relationship(field)), append(accessors, f.relatedAccessor(field))
		} else {
			values, accessors = append(values, f.values(field)...), append(accessors, f.accessors(field)...)
		}
	}
	var l literal
	l.add("Struct", f.structOf(m, accessors))
	if m.Extends != nil {
		l.add("Extends", "(*"+f.spell(m.Extends.Decl.Object.Type())+")(nil)")
	} else {
		f.addStorage(&l, m)
		f.addPolymorphism(&l, m)
		f.addBehaviour(&l, m)
	}
	l.add("Values", lines("[]"+f.mapping("Value"), values))
	l.add("Relationships", lines("[]"+f.mapping("Relationship"), relationships))
	return lines("", l)
}

// storedFields returns a struct's own attributes: values before relationships, and each before those that build on it.
func storedFields(m *schema.Model) []*schema.Field {
	rank := func(field *schema.Field) int {
		rank := map[schema.FieldKind]int{schema.CompositeField: 1, schema.SynonymField: 2}[field.Kind]
		if original(field).Relationship != nil {
			rank += 3
		}
		return rank
	}
	fields := slices.DeleteFunc(slices.Clone(m.Fields), func(field *schema.Field) bool { return !field.Kind.Attribute() })
	slices.SortStableFunc(fields, func(a, b *schema.Field) int { return rank(a) - rank(b) })
	return fields
}

// structOf returns the mapping.Struct that reaches some fields.
func (f *file) structOf(m *schema.Model, accessors []string) string {
	result := "to"
	if len(accessors) > 0 {
		result = "append(to, " + wrap(accessors) + ")"
	}
	fields := fmt.Sprintf("func(m *%s, to []any) []any {\nreturn %s\n}", m.Name(), result)
	e := embeddings{file: f}
	if m.Parent != nil {
		e.parent = m.Parent.Decl.Object.Type()
	}
	e.walk(m.Decl.Object.Type(), "m", nil)
	text := fmt.Sprintf("%s(%s)", f.mapping("Root"), fields)
	if m.Parent != nil {
		if e.parentAddress == "" || !f.canSpell(e.parent) {
			f.failf("%s cannot reach its parent %s from its own package; export it", m.Name(), m.Parent.Name())
		}
		text = fmt.Sprintf("%s(func(m *%s) *%s { return %s }, %s)", f.mapping("Child"), m.Name(), f.spell(e.parent), e.parentAddress, fields)
	}
	if e.fills != nil {
		text = fmt.Sprintf("%s(%s, func(m *%s) {\n%s\n})", f.mapping("WithPointers"), text, m.Name(), strings.Join(e.fills, "\n"))
	}
	return text
}

// wrap joins arguments, on as many lines as they need.
func wrap(arguments []string) string {
	const widest = 110
	var text strings.Builder
	width := 0
	for i, argument := range arguments {
		if width += len(argument) + len(", "); i > 0 && width > widest {
			text.WriteString(",\n")
			width = len(argument)
		} else if i > 0 {
			text.WriteString(", ")
		}
		text.WriteString(argument)
	}
	return text.String()
}

// embeddings finds the way to a model's parent, and the pointers on the way to its fields.
type embeddings struct {
	*file
	parent        types.Type
	parentAddress string
	fills         []string
}

func (e *embeddings) walk(t types.Type, selector string, outer []types.Type) {
	body, ok := t.Underlying().(*types.Struct)
	if !ok || isOfORM(t) || slices.ContainsFunc(outer, func(other types.Type) bool { return types.Identical(t, other) }) {
		return
	}
	for field := range body.Fields() {
		inner, path := indirect(field.Type()), selector+"."+field.Name()
		switch leads := field.Embedded() && (isOfORM(inner) || structShape(inner, false, nil) != ""); {
		case !leads && !isWrapper(inner):
			continue
		case !field.Exported() && field.Pkg().Path() != e.pkg.Path():
			path = selector // its fields are promoted
		case isPointer(field.Type()):
			e.fills = append(e.fills, e.mapping("Fill")+"(&"+path+")")
		}
		switch {
		case e.parent == nil || !types.Identical(inner, e.parent):
			e.walk(inner, path, append(outer, t))
		case path == selector || e.parentAddress != "":
		case isPointer(field.Type()):
			e.parentAddress = path
		default:
			e.parentAddress = "&" + path
		}
	}
}

func (f *file) addStorage(l *literal, m *schema.Model) {
	if m.Parent == nil {
		l.text("Registry", m.Registry.Name)
	} else {
		l.add("Inheritance", f.mapping(inheritances[m.Inheritance]))
	}
	storage := query.StorageOf(m)
	l.text("From", storage.From)
	l.flag("Joins", storage.Joins)
	l.text("Filter", storage.Filter)
	l.text("On", storage.On)
	l.add("Inherits", f.pairs(m.InheritJoin.Pairs))
	l.add("Tables", lines("[]"+f.mapping("Table"), each(storage.Tables, func(t query.WrittenTable) string { return f.table(m, t) })))
	if !m.AbstractConcrete && (m.Parent == nil || m.Inheritance == schema.ConcreteTable) {
		l.add("Key", columnList(m.PrimaryKey))
	}
	l.add("OrderBy", f.orders(m.OrderBy))
}

func (f *file) table(m *schema.Model, t query.WrittenTable) string {
	var constants, keys []string
	for _, column := range t.Columns {
		if value, ok := t.Constants[column]; ok {
			constants = append(constants, columnName(column)+": "+constant(value))
		}
	}
	for _, key := range t.ForeignKeys {
		if key.Target == nil || slices.Contains(key.TargetColumns, nil) || joinsParent(m, key) {
			continue
		}
		pairs := make([]schema.Pair, len(key.Columns))
		for i, column := range key.Columns {
			pairs[i] = schema.Pair{Left: column, Right: key.TargetColumns[i]}
		}
		var l literal
		l.add("Pairs", f.pairs(pairs))
		l.flag("Deferred", key.InitiallyDeferred)
		keys = append(keys, inline("", l))
	}
	var l literal
	l.text("Name", query.TableName(t.Table))
	l.add("Key", columnList(t.Key))
	l.add("Constants", inline("map[string]any", constants))
	l.add("ForeignKeys", lines("[]"+f.mapping("ForeignKey"), keys))
	return inline("", l)
}

// joinsParent reports whether a foreign key only ties the parts of one row together.
func joinsParent(m *schema.Model, key *schema.ForeignKey) bool {
	for i, column := range key.Columns {
		if !slices.Contains(m.InheritJoin.Pairs, schema.Pair{Left: key.TargetColumns[i], Right: column}) {
			return false
		}
	}
	return true
}

func (f *file) addPolymorphism(l *literal, m *schema.Model) {
	if m.Discriminator != nil && (m.Parent == nil || m.Parent.Discriminator != m.Discriminator) {
		l.text("Discriminator", fieldName(m.Discriminator))
	}
	l.add("Identity", constant(query.IdentityOf(m)))
	l.flag("Abstract", m.PolymorphicAbstract)
	l.flag("AbstractConcrete", m.AbstractConcrete)
	l.flag("WithPolymorphic", m.WithPolymorphic)
	l.add("Elsewhere", lines("[]"+f.mapping("Descendant"), f.descendantsElsewhere(m, false)))
}

func (f *file) descendantsElsewhere(m *schema.Model, concrete bool) (found []string) {
	for _, child := range m.Children {
		apart := concrete || child.Inheritance == schema.ConcreteTable
		if child.Package() != f.pkg.Path() && isGenerated(child) {
			var l literal
			l.text("Name", child.ID())
			l.add("Identity", constant(query.IdentityOf(child)))
			l.flag("Concrete", apart)
			found = append(found, inline("", l))
		}
		found = append(found, f.descendantsElsewhere(child, apart)...)
	}
	return found
}

func (f *file) addBehaviour(l *literal, m *schema.Model) {
	methodOf := func(method *types.Func) string { return "(*" + m.Name() + ")." + method.Name() }
	if m.Version != nil && (m.Parent == nil || m.Parent.Version != m.Version) {
		l.text("Version", fieldName(m.Version))
	}
	l.flag("VersionExternal", m.VersionExternal)
	if m.NextVersion != nil {
		l.add("NextVersion", f.mapping("Versions")+"("+methodOf(m.NextVersion)+")")
	}
	l.add("Validators", lines("[]"+f.mapping("Validator"), each(m.Validators, func(v schema.Validator) string {
		return fmt.Sprintf("%s(%q, %s)", f.mapping("Validates"), fieldName(v.Field), methodOf(v.Method))
	})))
}

// fieldName returns the name by which the runtime's model knows a field of its own or of an extension.
func fieldName(field *schema.Field) string {
	if field.Model.Extends != nil {
		return "(" + field.Model.Name() + ")." + field.Name
	}
	return field.Name
}

func constant(value any) string {
	switch value := value.(type) {
	case string:
		return quote(value)
	case int64:
		return fmt.Sprintf("int64(%d)", value)
	case bool:
		return fmt.Sprint(value)
	}
	return ""
}

func columnName(column *schema.Column) string { return quote(query.ColumnName(column)) }
func columnList(columns []*schema.Column) string {
	return inline("[]string", each(columns, columnName))
}

func (f *file) pairs(pairs []schema.Pair) string {
	return inline("[]"+f.mapping("Pair"), each(pairs, func(pair schema.Pair) string {
		return "{" + columnName(pair.Left) + ", " + columnName(pair.Right) + "}"
	}))
}

func (f *file) orders(orders []schema.Order) string {
	return inline("[]"+f.mapping("Order"), each(orders, func(order schema.Order) string {
		var l literal
		l.text("Field", fieldName(order.Field))
		l.flag("Descending", order.Descending)
		return inline("", l)
	}))
}
