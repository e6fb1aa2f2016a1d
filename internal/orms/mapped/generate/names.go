package generate

import (
	"go/token"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/schema"
)

// A Name is one that a generated file declares.
type Name struct {
	Name   string
	Struct *schema.Model // that it is generated for
	Field  *schema.Field // of a method that loads or changes a field
	Method bool          // of Struct; otherwise it is in the package's scope
}

// Names returns what the file declares.
func (p *Package) Names() []Name { return p.names() }

func (p *Package) listNames() []Name {
	const usual = 6 // for a model
	names := make([]Name, 0, usual*len(p.Structs))
	for _, registry := range p.metadata {
		i := slices.IndexFunc(p.Structs, func(m *schema.Model) bool { return m.Registry == registry && m.Role == schema.RoleRegistry })
		if i < 0 {
			i = slices.IndexFunc(p.Structs, func(m *schema.Model) bool { return m.Registry == registry })
		}
		names = append(names, Name{Name: metadataName(registry), Struct: p.Structs[i]})
	}
	for _, m := range p.Structs {
		if !hasObjects(m) {
			continue
		}
		if names = append(names, Name{Name: fieldsName(m), Struct: m}); m.Role == schema.RoleModel {
			names = append(names, Name{Name: interfaceName(m), Struct: m}, Name{Name: markName(m), Struct: m, Method: true})
		}
		for _, method := range methodsOf(m) {
			names = append(names, Name{Name: method.name(), Struct: m, Field: method.field, Method: true})
		}
	}
	return names
}

// metadataName is Metadata for a package's implicit registry, which has no span.
func metadataName(registry *schema.Registry) string {
	if !registry.Span.Valid() {
		return "Metadata"
	}
	return registry.Name[strings.LastIndexByte(registry.Name, '.')+1:] + "Metadata"
}

func fieldsName(m *schema.Model) string { return m.Name() + "Fields" }
func markName(m *schema.Model) string   { return "is" + capitalize(m.Name()) }

func interfaceName(m *schema.Model) string {
	if token.IsExported(m.Name()) {
		return "Any" + m.Name()
	}
	return "any" + capitalize(m.Name())
}

func capitalize(name string) string {
	first, size := utf8.DecodeRuneInString(name)
	return string(unicode.ToUpper(first)) + name[size:]
}

// A method loads or changes one field.
type method struct {
	verb  string // Load, Add, Remove or Set
	field *schema.Field
}

func (m method) name() string { return m.verb + m.field.Name }

// methodsOf returns a struct's methods. Each descendant has its own that change a relationship, since an
// inherited one would see only a part of a new object.
func methodsOf(m *schema.Model) []method {
	var methods []method
	for _, field := range visibleFields(m) {
		r := original(field).Relationship
		if field.Model == m && (r != nil || original(field).Deferred) {
			methods = append(methods, method{"Load", field})
		}
		switch {
		case r == nil || r.ViewOnly:
		case r.Collection:
			methods = append(methods, method{"Add", field}, method{"Remove", field})
		default:
			methods = append(methods, method{"Set", field})
		}
	}
	return methods
}

// visibleFields returns the attributes that a selector finds on a struct, its ancestors' first.
func visibleFields(m *schema.Model) []*schema.Field {
	var fields []*schema.Field
	if m.Parent != nil && m.Inheritance != schema.ConcreteTable {
		fields = visibleFields(m.Parent)
	}
	for _, field := range m.Fields {
		i := slices.IndexFunc(fields, func(inherited *schema.Field) bool { return inherited.Name == field.Name })
		switch {
		case i >= 0 && field.Kind.Attribute():
			fields[i] = field
		case i >= 0 && field.Via == nil:
			fields = slices.Delete(fields, i, i+1)
		case field.Kind.Attribute():
			fields = append(fields, field)
		}
	}
	return fields
}

// original returns the field of which a synonym is another name, and any other as it is.
func original(field *schema.Field) *schema.Field {
	for field.Synonym != nil {
		field = field.Synonym
	}
	return field
}
