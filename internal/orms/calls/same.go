package calls

import (
	"go/constant"
	"go/token"
	"maps"
	"slices"
)

// SameModels reports whether another set tells the same about the models. The places of mere queries may differ.
// An edit of a model has the functions that name it followed again, so this goes by content.
func (s *Set) SameModels(other *Set) bool {
	return s == other || s.Command == other.Command && SameSettings(s.Settings, other.Settings) && sameValues(s.Notable, other.Notable, 0) &&
		slices.EqualFunc(s.Evidence, other.Evidence, sameEvidence)
}

// SameSettings reports whether two lists have the same settings in the same places.
func SameSettings(a, b []*Setting) bool {
	return slices.EqualFunc(a, b, func(a, b *Setting) bool {
		return a == b || a.Of == b.Of && a.Span == b.Span && a.Possible == b.Possible && a.Package == b.Package &&
			maps.EqualFunc(a.Fields, b.Fields, func(a, b *Value) bool { return sameValue(a, b, 0) })
	})
}

func sameEvidence(a, b Evidence) bool {
	if a == b {
		return true
	}
	if a.Role != b.Role || a.Test != b.Test || a.Migration != b.Migration || a.Call.Path() != b.Call.Path() || !a.Type.Same(b.Type) ||
		(a.Table == nil) != (b.Table == nil) || a.Table != nil && a.Table.Text.S != b.Table.Text.S {
		return false
	}
	x, y := a.Use, b.Use
	if x.ORM != y.ORM || x.Verb != y.Verb || x.Origin != y.Origin || (x.Model == x.Destination) != (y.Model == y.Destination) {
		return false
	}
	return a.Role < Registered || a.Span == b.Span && a.Call == b.Call && slices.EqualFunc(x.Steps, y.Steps, func(x, y Step) bool {
		return x.Span == y.Span && (a.Role == Created || sameValues(x.Args, y.Args, 0))
	})
}

func sameValues(a, b []*Value, depth int) bool {
	return slices.EqualFunc(a, b, func(a, b *Value) bool { return sameValue(a, b, depth) })
}

// sameValue takes values that are too deep to compare for different ones.
func sameValue(a, b *Value, depth int) bool {
	const deepest = 4
	if a == b || a == nil || b == nil || depth > deepest {
		return a == b
	}
	sameConstant := a.Const == nil && b.Const == nil ||
		a.Const != nil && b.Const != nil && a.Const.Kind() == b.Const.Kind() && constant.Compare(a.Const, token.EQL, b.Const)
	return sameConstant && a.Kind == b.Kind && a.Span == b.Span && a.Changed == b.Changed && a.Path == b.Path && a.Name == b.Name &&
		a.Type.Same(b.Type) && sameValues(a.Parts, b.Parts, depth+1) && sameValue(a.Receiver, b.Receiver, depth+1) &&
		slices.EqualFunc(a.Entries, b.Entries, func(a, b Entry) bool { return sameValue(a.Value, b.Value, depth+1) })
}
