package completion

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/tag"
)

// A member is a field that a tag may name. It comes from a model, or from the text of a struct
// that is no model yet.
type member struct {
	name, owner string
	column      string
	goType      string
	kind        schema.FieldKind
	key         bool
	target      *schema.Model // of a relationship, when that is known
}

func membersOf(model *schema.Model) []member {
	var members []member
	for ; model != nil; model = model.Parent {
		for _, field := range model.Fields {
			if !field.Kind.Attribute() {
				continue
			}
			m := member{name: field.Name, owner: model.Name(), kind: field.Kind}
			if field.Type != nil && !program.Unknown(field.Type) {
				m.goType = program.TypeString(field.Type, model.Decl.Object.Pkg())
			}
			if len(field.Columns) > 0 {
				m.column, m.key = field.Columns[0].Name, field.Columns[0].PrimaryKey
			}
			if field.Relationship != nil {
				m.target = field.Relationship.Target
			}
			members = append(members, m)
		}
		if model.Inheritance == schema.ConcreteTable {
			break
		}
	}
	return members
}

// writtenMembers returns the members of the struct whose body starts at an offset of the text.
func (s *site) writtenMembers(owner string, body int) []member {
	var members []member
	for _, field := range writtenFields(s.text[body:]) {
		name, kind := nameOfType(field.Type), schema.ColumnField
		if len(field.Names) == 0 {
			members = append(members, membersOf(s.modelNamed(name))...)
		} else if !name.isPlain() && (name.collection || name == s.typeName) {
			kind = schema.RelationshipField
		}
		for _, id := range field.Names {
			if ast.IsExported(id.Name) {
				members = append(members, member{name: id.Name, owner: owner, column: mapped.SnakeCase(id.Name),
					goType: types.ExprString(field.Type), kind: kind, key: id.Name == "ID"})
			}
		}
	}
	return members
}

// ownMembers returns the other members of the struct that holds the cursor.
func (s *site) ownMembers() []member {
	members := membersOf(s.model)
	if len(members) == 0 || s.model.Incomplete {
		members = append(members, s.writtenMembers(s.owner, s.body)...)
	}
	return slices.DeleteFunc(members, func(m member) bool { return m.name == s.name })
}

func (s *site) targetMembers() []member {
	if s.target != nil {
		return membersOf(s.target)
	}
	declaration := "type " + s.typeName.name + " struct {"
	if i := strings.Index(s.text, declaration); i >= 0 && s.typeName.qualifier == "" {
		return s.writtenMembers(s.typeName.name, i+len(declaration))
	}
	return nil
}

func ofKind(members []member, kinds ...schema.FieldKind) []member {
	return slices.DeleteFunc(members, func(m member) bool { return !slices.Contains(kinds, m.kind) })
}

func isKey(m member) bool { return m.key }

func looksForeign(m member) bool {
	return !m.key && (strings.HasSuffix(m.name, "ID") || strings.HasSuffix(m.name, "Id"))
}

// fieldsFor lists the Go fields that an option may name.
func (s *site) fieldsFor(spec *tag.Spec) []Item {
	var members []member
	switch {
	case spec.Name == "back_populates":
		members = slices.DeleteFunc(ofKind(s.targetMembers(), schema.RelationshipField), func(m member) bool { return !s.canLeadBack(m) })
	case spec.Name == "synonym":
		members = s.ownMembers()
	case spec.Name == "polymorphic_on":
		members = preferring(ofKind(s.ownMembers(), schema.ColumnField, schema.ExpressionField), func(m member) bool { return !m.key && !looksForeign(m) })
	case spec.Value == tag.OwnField:
		members = ofKind(s.ownMembers(), schema.ColumnField)
	case spec.Value == tag.TargetField:
		members = ofKind(s.targetMembers(), schema.ColumnField)
	default:
		members = s.keyMembers(spec.Name == "references")
	}
	items := make([]Item, len(members))
	for i, m := range members {
		items[i] = Item{Label: m.name, Kind: Field, Detail: strings.TrimSpace(m.owner + "." + m.name + " " + m.goType)}
	}
	return items
}

// canLeadBack reports whether a relationship of the target may be the other side of this one.
func (s *site) canLeadBack(m member) bool {
	switch {
	case m.name == s.name && s.target == s.model:
		return false
	case m.target == nil || s.model == nil || s.model.Role != schema.RoleModel:
		return true
	}
	return m.target.Root() == s.model.Root()
}

// keyMembers lists the fields that may hold a relationship's key, or else be referred to by it.
func (s *site) keyMembers(referred bool) []member {
	own, target := ofKind(s.ownMembers(), schema.ColumnField), ofKind(s.targetMembers(), schema.ColumnField)
	switch {
	case s.hasAny("many2many") && referred:
		return preferring(target, isKey)
	case s.hasAny("many2many", "polymorphic"), s.typeName.collection && referred:
		return preferring(own, isKey)
	case referred:
		return preferring(append(target, own...), isKey)
	case s.typeName.collection:
		return s.foreignFirst(target)
	}
	return s.foreignFirst(append(own, target...))
}

func (s *site) foreignFirst(members []member) []member {
	return preferring(preferring(members, looksForeign), func(m member) bool {
		return looksForeign(m) && (strings.HasPrefix(m.name, s.name) || strings.HasPrefix(m.name, s.owner))
	})
}

// polymorphicOwners lists each Owner for which GORM finds OwnerType and OwnerID in the target.
func (s *site) polymorphicOwners() []Item {
	if s.orm != schema.GORM {
		return nil
	}
	var items []Item
	members := s.targetMembers()
	for _, m := range members {
		prefix, ok := strings.CutSuffix(m.name, "Type")
		if ok && prefix != "" && slices.ContainsFunc(members, func(m member) bool { return m.name == prefix+"ID" }) {
			items = append(items, Item{Label: prefix, Kind: Field, Detail: prefix + "Type, " + prefix + "ID"})
		}
	}
	return items
}

// joinPair completes Bun's join:own=other.
func (s *site) joinPair(value string) []Item {
	_, value = lastItem(value)
	_, typed, right := strings.Cut(value, "=")
	suffix := ""
	if !right {
		typed, suffix = value, "="
	}
	var items []Item
	if junction, ok := s.set["m2m"]; ok {
		for _, m := range s.junctionRelations(junction, right) {
			items = append(items, Item{Label: m.name, Kind: Field, Detail: m.goType, Edit: Edit{Text: m.name + suffix}})
		}
		return s.replacing(typed, items)
	}

	members := s.ownMembers()
	if right {
		members = s.targetMembers()
	}
	if members = ofKind(members, schema.ColumnField); right == (s.set["rel"] == "belongs-to") {
		members = preferring(members, isKey)
	} else {
		members = s.foreignFirst(members)
	}
	for _, m := range members {
		if m.column != "" {
			items = append(items, Item{Label: m.column, Kind: Column, Detail: m.owner + "." + m.name, Edit: Edit{Text: m.column + suffix}})
		}
	}
	if !right && s.hasAny("polymorphic") {
		items = append(items, Item{Label: "type", Kind: Value, Detail: "names the target's type column", Edit: Edit{Text: "type="}})
	}
	return s.replacing(typed, items)
}

// junctionRelations lists the relations of an m2m table's model, first those that lead to the wanted side.
func (s *site) junctionRelations(name string, toTarget bool) []member {
	wanted := s.model
	if toTarget {
		wanted = s.target
	}
	for _, table := range s.tables() {
		if table.Name == name || table.QualifiedName() == name {
			return preferring(ofKind(membersOf(table.Model), schema.RelationshipField), func(m member) bool { return m.target == wanted })
		}
	}
	return nil
}
