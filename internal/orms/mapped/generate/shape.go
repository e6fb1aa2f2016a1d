package generate

import (
	"crypto/sha256"
	"encoding/hex"
	"go/types"
	"reflect"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

// shapeSum returns the checksum that orm/shape.go works out for a struct by reflection. The two files must agree.
func shapeSum(t types.Type) string {
	sum := sha256.Sum256([]byte(structShape(t, false, nil)))
	return hex.EncodeToString(sum[:6])
}

func structShape(t types.Type, all bool, path []types.Type) string {
	body, ok := t.Underlying().(*types.Struct)
	if !ok || isOfORM(t) || slices.ContainsFunc(path, func(outer types.Type) bool { return types.Identical(outer, t) }) {
		return ""
	}
	var text strings.Builder
	for i := range body.NumFields() {
		f, inner := body.Field(i), ""
		tag, tagged := reflect.StructTag(body.Tag(i)).Lookup("orm")
		bare := indirect(f.Type())
		wraps := isOfORM(bare) || wrapsMapped(bare, 0)
		if f.Embedded() || wraps {
			inner = structShape(bare, all, append(path, t))
		}
		if strings.Contains(strings.ToLower(tag), "composite") {
			inner += structShape(plainType(f.Type()), true, append(path, t))
		}
		if tag != "-" && (tagged || wraps || inner != "" || all && f.Exported()) {
			text.WriteString(f.Name() + " " + tag + " " + typeShape(f.Type()) + "{" + inner + "};")
		}
	}
	return text.String()
}

func indirect(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	return types.Unalias(t)
}

func isOfORM(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == ormPath
}

func isMapped(t types.Type) bool { return program.Is(t, ormPath, "Mapped") }

// wrapsMapped reports whether t is a template.
func wrapsMapped(t types.Type, depth int) bool {
	const deepest = 8
	body, ok := t.Underlying().(*types.Struct)
	for i := 0; ok && i < body.NumFields() && depth < deepest; i++ {
		if f := body.Field(i); f.Embedded() && (isMapped(f.Type()) || wrapsMapped(f.Type(), depth+1)) {
			return true
		}
	}
	return false
}

// wrapped returns the T of a Mapped[T] or a sql.Null[T], or nil.
func wrapped(t types.Type) types.Type {
	if isMapped(t) || program.Is(t, "database/sql", "Null") {
		return types.Unalias(t).(*types.Named).TypeArgs().At(0)
	}
	return nil
}

func plainType(t types.Type) types.Type {
	if t = indirect(t); wrapped(t) != nil {
		return plainType(wrapped(t))
	}
	return t
}

func typeShape(t types.Type) string {
	switch t := types.Unalias(t).(type) {
	case *types.Named:
		if inner := wrapped(t); inner != nil {
			return t.Obj().Name() + "[" + typeShape(inner) + "]"
		}
		return t.Obj().Name()
	case *types.Basic:
		return types.Typ[t.Kind()].Name() // uint8 for byte
	case *types.Pointer:
		return "*" + typeShape(t.Elem())
	case *types.Slice:
		return "[]" + typeShape(t.Elem())
	case *types.Map:
		return "map[" + typeShape(t.Key()) + "]" + typeShape(t.Elem())
	}
	return "?"
}
