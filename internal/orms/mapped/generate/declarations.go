package generate

import (
	"go/types"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// declarations writes what a program uses of a model or an extension. It leaves out what would have to name a
// type that another package keeps to itself.
func (f *file) declarations(m *schema.Model) {
	f.printf("// %s has a handle for each field of %s.\nvar %[1]s = %[3]s[%[2]s, struct {\n", fieldsName(m), m.Name(), f.orm("GeneratedFields"))
	for _, field := range visibleFields(m) {
		if kind, argument := handleOf(original(field)); f.canSpell(argument) {
			f.printf("%s %s[%s]\n", field.Name, f.orm(kind), f.spell(argument))
		}
	}
	f.printf("}]()\n\n")
	if m.Role == schema.RoleModel {
		f.printf("// %s is a pointer to %s or to one of its descendants.\n", interfaceName(m), m.Name())
		f.printf("type %s interface {\n%s\n%s()\n}\n\nfunc (*%s) %[3]s() {}\n\n", interfaceName(m), f.orm("Model"), markName(m), m.Name())
	}
	for _, method := range methodsOf(m) {
		if f.canSpell(method.field.Type) {
			f.method(m, method)
		}
	}
}

// handleOf returns the generic type of a field's handle, and its argument.
func handleOf(field *schema.Field) (kind string, argument types.Type) {
	switch r := field.Relationship; {
	case r != nil && r.Collection:
		return "Collection", r.Target.Decl.Object.Type()
	case r != nil:
		return "Reference", r.Target.Decl.Object.Type()
	case field.Kind == schema.CompositeField:
		return "CompositeAttribute", field.Bare
	}
	stored := &sqltype.Type{}
	if len(field.Columns) > 0 && sqltype.Of(field.Columns[0].Type, dialect.Generic) != nil {
		stored = sqltype.Of(field.Columns[0].Type, dialect.Generic)
	}
	var info types.BasicInfo
	if basic, ok := field.Bare.Underlying().(*types.Basic); ok {
		info = basic.Info()
	}
	switch family := stored.Family(); {
	case stored.Enum != nil: // the databases disagree on its order, and PostgreSQL has no LIKE for it
	case info&types.IsString != 0:
		return "TextAttribute", field.Bare
	case info&types.IsNumeric != 0, program.Is(field.Bare, "time", "Time"),
		family == sqltype.Integer, family == sqltype.Decimal, family == sqltype.Float, family == sqltype.Temporal:
		return "OrderedAttribute", field.Bare
	}
	return "Attribute", field.Bare
}

func (f *file) method(m *schema.Model, method method) {
	name, field := method.name(), method.field
	if method.verb == "Load" {
		load := "GeneratedLoad"
		if !isWrapper(field.Var.Type()) {
			load = "GeneratedLoadPlain"
		}
		f.printf("// %s returns %s, and loads it if need be.\n", name, field.Name)
		f.printf("func (m *%s) %s(ctx %s.Context) (%s, error) {\nreturn %s(ctx, m, %q, %s)\n}\n\n",
			m.Name(), name, f.importAs("context", "context"), f.spell(field.Type), f.orm(load), field.Name, address("m", field.Var))
		return
	}
	target := original(field).Relationship.Target
	parameter, goType, effect := "members", "..."+f.qualify(target.Decl.Object.Pkg(), interfaceName(target)), "changes "+field.Name
	if method.verb == "Set" {
		parameter, goType, effect = "member", goType[len("..."):], "sets or, with nil, clears "+field.Name
	}
	if original(field).Relationship.Back != nil {
		effect += " and its other side"
	}
	f.printf("// %s %s.\n", name, effect)
	f.printf("func (m *%s) %s(%s %s) { %s(m, %q, %[3]s) }\n\n", m.Name(), name, parameter, goType, f.orm("Generated"+method.verb), field.Name)
}

// isWrapper reports whether a field's type is a Mapped or a template, or points to one.
func isWrapper(t types.Type) bool { return isMapped(indirect(t)) || wrapsMapped(indirect(t), 0) }

func isPointer(t types.Type) bool {
	_, is := t.Underlying().(*types.Pointer)
	return is
}

// address returns a pointer to the Mapped, the template or the plain value of a field.
func address(receiver string, field *types.Var) string {
	if isPointer(field.Type()) && isWrapper(field.Type()) {
		return receiver + "." + field.Name()
	}
	return "&" + receiver + "." + field.Name()
}
