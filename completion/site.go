package completion

import (
	"go/ast"
	"go/types"
	"path/filepath"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A site is the field whose tag holds the cursor, with what the snapshot knows of it.
type site struct {
	*request
	orm      schema.ORM
	name     string   // of the field; empty when it is embedded
	typeName typeName // as written

	model  *schema.Model     // nil when the struct is no model yet
	known  *schema.Field     // nil when the snapshot lacks the field
	target *schema.Model     // the struct that the field's type names, or nil
	set    map[string]string // the tag's other options, by the name of their row
}

func (r *request) siteOf(orm schema.ORM) *site {
	s := &site{request: r, orm: orm, typeName: nameOfType(r.field.Type), model: r.enclosingModel(orm), set: map[string]string{}}
	if orm == schema.Mapped && s.model == nil && len(r.Schema.Registries) == 0 && r.header().qualifier(orm) == "" {
		return nil // other libraries have orm tags too
	}
	if len(r.field.Names) > 0 {
		s.name = r.field.Names[0].Name
	}
	s.known = s.knownField()
	if s.known != nil && s.known.Relationship != nil {
		s.target = s.known.Relationship.Target
	}
	if s.target == nil {
		s.target = s.modelNamed(s.typeName)
	}
	return s
}

// enclosingModel returns the model that the struct around the cursor is to an ORM, or nil.
func (r *request) enclosingModel(orm schema.ORM) *schema.Model {
	var found *schema.Model
	for _, model := range r.Schema.Models {
		if model.ORM != orm || model.Name() != r.owner || model.Decl.Span.Path() != r.path {
			continue
		}
		// Functions may each declare a type of one name.
		if location, _ := r.Locate(model.Decl.Span); found == nil || location.Start <= r.offset {
			found = model
		}
	}
	return found
}

// knownField returns the snapshot's field with the name and the type that the text has.
func (s *site) knownField() *schema.Field {
	if s.model == nil {
		return nil
	}
	written := withoutSpaces(types.ExprString(s.field.Type))
	for _, field := range s.model.Fields {
		sameName := field.Name == s.name || s.name == "" && field.Var != nil && field.Var.Embedded()
		if sameName && s.model.Decl.Span.Contains(field.Syntax.Type) && withoutSpaces(field.Syntax.Type.Text()) == written {
			return field
		}
	}
	return nil
}

func withoutSpaces(s string) string { return strings.ReplaceAll(s, " ", "") }

// modelNamed returns the model that a name in this file stands for, or nil.
func (s *site) modelNamed(name typeName) *schema.Model {
	for _, model := range s.Schema.Models {
		if model.ORM != s.orm || model.Name() != name.name {
			continue
		}
		if name.qualifier == "" && s.inPackage(model) || name.qualifier != "" && s.header().nameOf(model.Decl.Object.Pkg()) == name.qualifier {
			return model
		}
	}
	return nil
}

func (r *request) inPackage(model *schema.Model) bool {
	directory, _ := filepath.Split(r.path)
	own, _ := filepath.Split(model.Decl.Span.Path())
	return own == directory
}

// markerPlaces are the places of package orm's markers.
var markerPlaces = map[string]tag.Place{
	"Base": tag.OnModel | tag.OnRegistry, "Table": tag.OnTable, "Join": tag.OnJoin, "OuterJoin": tag.OnJoin,
	"Select": tag.OnSelect, "TypeMap": tag.OnTypeMap, "PrimaryKey": tag.OnPrimaryKey, "Unique": tag.OnUnique,
	"Index": tag.OnIndex, "Check": tag.OnCheck, "ForeignKey": tag.OnForeignKey, "Extends": 0, "From": 0,
}

// places returns what the field may be. A reader's answer is not enough: what it takes a field
// for depends on the very options that have yet to be typed.
func (s *site) places() tag.Place {
	if s.orm == schema.Mapped {
		return s.mappedPlaces()
	}
	const holdsStruct = tag.OnRelationship | tag.OnEmbedded
	switch {
	case s.orm == schema.Bun && s.typeName.name == "BaseModel":
		return tag.OnModel
	case s.hasAny("embedded", "embed", "extend"):
		return tag.OnEmbedded
	case s.hasAny("rel", "m2m", "many2many", "foreignKey", "references", "polymorphic"):
		return tag.OnRelationship
	case s.hasAny("serializer"), s.orm == schema.Bun && s.hasAny("type"), s.holdsValue():
		return tag.OnColumn
	case s.name == "":
		return tag.OnEmbedded
	}
	places := holdsStruct
	if s.typeName.collection {
		places = tag.OnRelationship
	}
	// Bun stores any struct as JSON, and a type that nothing is known of may be a Scanner.
	if s.orm == schema.Bun || s.target == nil && s.known == nil {
		places |= tag.OnColumn
	}
	return places
}

func (s *site) mappedPlaces() tag.Place {
	if places, ok := markerPlaces[s.typeName.name]; ok && s.target == nil && (s.name == "" || s.name == "_") {
		if s.model != nil && s.model.Role != schema.RoleRegistry && s.model.Role != schema.RoleValue {
			places &^= tag.OnRegistry
		}
		return places
	}
	generic, _ := s.field.Type.(*ast.IndexExpr)
	switch isMapped := generic != nil && nameOfType(generic.X).name == "Mapped"; {
	case s.name == "" && isMapped:
		return tag.OnColumn
	case s.name == "" && s.target != nil && s.target.Role == schema.RoleMixin:
		return tag.OnEmbedded
	case s.name == "" && s.target != nil && s.target.Role == schema.RoleTemplate:
		return tag.OnColumn
	case s.name == "" && s.target == nil && s.known != nil:
		return s.known.Tag.Place
	case s.name == "":
		return tag.OnModel
	case s.target != nil && s.target.Role == schema.RoleModel:
		return tag.OnRelationship
	case s.known != nil && s.known.Kind.Attribute():
		return s.known.Tag.Place
	}
	return tag.OnColumn
}

func (s *site) hasAny(options ...string) bool {
	for _, option := range options {
		if _, ok := s.set[option]; ok {
			return true
		}
	}
	return false
}

// holdsValue reports whether the field's type is certain to be stored as one value by GORM and Bun.
func (s *site) holdsValue() bool {
	if s.known == nil || s.known.Var == nil || program.Unknown(s.known.Var.Type()) {
		return s.typeName.isPlain()
	}
	t := program.Indirect(s.known.Var.Type())
	if program.Method(t, "Scan") != nil || program.Method(t, "Value") != nil {
		return true
	}
	if slice, ok := t.Underlying().(*types.Slice); ok {
		t = program.Indirect(slice.Elem())
	}
	_, isStruct := t.Underlying().(*types.Struct)
	return !isStruct || program.Is(t, "time", "Time")
}

// isPlain reports whether the name alone shows that a type is no model.
func (n typeName) isPlain() bool {
	switch n.qualifier {
	case "":
		return types.Universe.Lookup(n.name) != nil
	case "time", "sql", "json", "uuid", "decimal", "datatypes":
		return true
	}
	return false
}

// registry returns the registry that the struct is in, or will be in, or nil.
func (s *site) registry() *schema.Registry {
	if s.model != nil && s.model.Registry != nil {
		return s.model.Registry
	}
	if parent := s.writtenParent(); parent != nil {
		return parent.Registry
	}
	return nil
}

// writtenParent returns the registry or the model that the text of the struct embeds, or nil.
func (s *site) writtenParent() *schema.Model {
	for _, field := range writtenFields(s.text[s.body:]) {
		if len(field.Names) == 0 {
			if model := s.modelNamed(nameOfType(field.Type)); model != nil && model.Registry != nil {
				return model
			}
		}
	}
	return nil
}

// dialect returns the dialect that was chosen for the struct, or dialect.Unknown.
func (s *site) dialect() dialect.Dialect {
	here := &program.TypeDecl{Span: source.Span{Chunk: &source.Chunk{Path: s.path}}}
	if choice := s.DialectOf(&schema.Model{ORM: s.orm, Decl: here, Registry: s.registry()}, dialect.Unknown); !choice.Assumed {
		return choice.Dialect
	}
	return dialect.Unknown
}
