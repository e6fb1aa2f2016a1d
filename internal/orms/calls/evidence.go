package calls

import (
	"slices"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A Role is what a use does with a type. The later ones tell more.
type Role uint8

// The roles.
const (
	NoRole     Role = iota
	Scanned         // it takes the rows of another model or table, or of hand-written SQL
	Queried         // it is the model of a query
	Written         // it is inserted, updated or deleted
	Registered      // SetupJoinTable or RegisterModel names it
	Created         // its table is created from it
)

// Evidence is a type that reaches an ORM, directly or through the project's own functions.
type Evidence struct {
	Role Role
	Type *code.Type  // a struct; nil when only running could tell which
	Span source.Span // where the type is named
	Call source.Span // the name of the call that is given it. One call's evidence is in the order of its arguments
	Use  *Use        // that it reaches

	// Table is the argument of a certain Table or ModelTableExpr call, which overrides the type's own name.
	Table *Value

	Package         string // of the code that hands it over
	Test, Migration bool

	from holder // where the type comes from, while that is not known
}

// evidenceOf returns the types that a use hands to its ORM.
func (f *frame) evidenceOf(u *Use) (all []Evidence) {
	if len(u.Steps) == 0 {
		return nil
	}
	add := func(role Role, values ...*Value) {
		e := Evidence{Role: role, Use: u, Call: u.Steps[len(u.Steps)-1].Name, Package: u.Package, Test: u.Test, Migration: u.Migration}
		if u.Run != nil {
			e.Call = u.Run.Name
		}
		if step := u.Last("Table", "ModelTableExpr"); step != nil && step.Certain() && len(step.Args) > 0 && role != Scanned &&
			(step.Method == "Table") == (u.ORM == schema.GORM) {
			e.Table = step.Args[0]
		}
		for _, v := range values {
			all = f.appendTypes(all, e, v)
		}
	}
	switch {
	case u.Run != nil && u.Run.Receiver != BunQuery && u.Verb == CreateTable:
		add(Created, u.Run.Args...)
	case u.Verb == Register:
		add(Registered, u.Run.Args...)
	case u.Verb == CreateTable:
		add(Created, u.Model)
	case u.Verb == Alter || u.Model == nil && u.Destination == nil:
	case u.Model != nil && u.Model.Kind == OneOf && u.ORM == schema.GORM && slices.Contains(u.Model.Parts, u.Destination):
	case u.Verb == Raw || u.Last("NewValues") != nil:
		add(Scanned, slices.Compact([]*Value{u.Model, u.Destination})...)
	default:
		role := Queried
		if u.Verb == Insert || u.Verb == Update || u.Verb == Delete || u.Verb == Save {
			role = Written
		}
		if u.Model != u.Destination {
			add(role, u.Model)
			add(Scanned, u.Destination)
		} else if ownsTable(u) {
			add(role, u.Model)
		} else if !u.Lost && u.Last("Table") != nil && u.Last("Table").Certain() {
			add(Scanned, u.Destination)
		}
	}
	return all
}

// ownsTable reports whether a GORM destination with no Model certainly stands for the table of its query.
func ownsTable(u *Use) bool {
	if u.Verb != Select && u.Verb != Associate {
		return u.Verb != Update || !u.Lost
	}
	table := u.Last("Table", "Raw")
	return !u.Lost && u.Verb == Select && u.Run.Method != "Scan" && u.Run.Method != "Pluck" && (table == nil || table.Certain())
}

// appendTypes adds a copy of some evidence for each struct that a value may be or hold.
func (f *frame) appendTypes(all []Evidence, e Evidence, v *Value) []Evidence {
	if f.work++; v == nil || f.work > 2*maxWork {
		return all
	}
	e.Span = v.Span
	t := v.Type.Element()
	switch form := t.Form(); {
	case t != nil && t.Kind == code.TypeParameter:
		e.from = holder{kind: typeParameter, function: f.root, name: t.Name}
	case form == code.Struct || form == code.Unknown && t != nil && v.Kind != Parameter && !isContext(t):
		e.Type = t
	case form != code.Interface && form != code.Unknown && form != code.Map || isContext(t) || v.Kind == Nil || v.Kind == Constant:
		return all
	case form == code.Map && (t.Underlying().Elem.Form() != code.Interface || e.Role < Registered):
		return all
	case v.Kind == OneOf:
		for _, part := range v.Parts {
			all = f.appendTypes(all, e, part)
		}
		return all
	case v.Kind == List || v.Kind == Map:
		for _, entry := range v.Entries {
			all = f.appendTypes(all, e, entry.Value)
		}
		return all
	case v.Kind == Zero && !v.Changed:
		return all
	case v.Kind == Element && v.Receiver.Type.Element().Form() != code.Struct:
		return f.appendTypes(all, e, v.Receiver)
	case v.Kind == Global:
		for _, initial := range v.Parts {
			all = f.appendTypes(all, e, initial)
		}
		e.from = holder{kind: globalList, path: v.Path, name: v.Name}
	case v.Kind == Parameter && form == code.Unknown && t != nil:
		e.Type = t
	case v.Kind == Parameter:
		e.from = v.parameter
	case (v.Kind == Field || v.Kind == Result) && v.Receiver != nil && e.Role >= Registered:
		// What is written or read may come from any field of type any, but a list of models is one on purpose.
		e.from = f.memberOf(v)
	}
	return append(all, e)
}

func isContext(t *code.Type) bool { return t.Is("context", "Context") }
