package generate

import (
	"fmt"
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
)

// originals pairs each defined type of some structs' fields with the type whose Scan and Value it has lost.
func (f *file) originals(prog *program.Program, structs []*schema.Model) (pairs []string) {
	add := func(t types.Type) {
		if original := originalType(prog, t); original != nil && f.canSpell(t) && f.canSpell(original) {
			pairs = append(pairs, fmt.Sprintf("{(*%s)(nil), (*%s)(nil)}", f.spell(t), f.spell(original)))
		}
	}
	for _, m := range structs {
		for _, field := range m.Fields {
			if field.Kind.Attribute() && field.Bare != nil {
				add(field.Bare)
			}
			for _, member := range field.Members {
				add(plainType(member.Type()))
			}
		}
	}
	slices.Sort(pairs)
	return slices.Compact(pairs)
}

// originalType returns decimal.Decimal for "type Price decimal.Decimal", and nil for a type that needs no other.
func originalType(prog *program.Program, t types.Type) types.Type {
	if _, basic := t.Underlying().(*types.Basic); basic {
		return nil
	}
	const deepest = 16
	for depth := range deepest {
		named, ok := types.Unalias(t).(*types.Named)
		switch {
		case !ok:
			return nil
		case program.Method(t, "Value") != nil || program.Is(t, "encoding/json", "RawMessage"):
			if depth == 0 || named.TypeParams() != nil {
				return nil
			}
			return t
		case prog.Decl(named.Obj()) == nil || prog.Decl(named.Obj()).Origin == nil:
			return nil
		}
		t = prog.Decl(named.Obj()).Origin.Type()
	}
	return nil
}
