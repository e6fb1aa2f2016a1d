package mapped

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source"
)

const ormPath = "github.com/ormls/ormls/orm"

// markerOf returns the name and the type arguments of a type of package orm, or of a pointer to one.
func markerOf(t types.Type) (name string, arguments *types.TypeList) {
	named, ok := program.Indirect(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil || named.Obj().Pkg().Path() != ormPath {
		return "", nil
	}
	return named.Obj().Name(), named.TypeArgs()
}

// structOf returns the defined struct type that t is or points to.
func structOf(t types.Type) (*types.Named, *types.Struct) {
	if named, ok := program.Indirect(t).(*types.Named); ok {
		if body, ok := named.Underlying().(*types.Struct); ok {
			return named, body
		}
	}
	return nil, nil
}

// unwrapOptional returns T of *T, sql.Null[T], sql.NullString and their kin.
func unwrapOptional(t types.Type) (bare types.Type, optional bool) {
	for range maxDepth {
		t = types.Unalias(t)
		if pointer, ok := t.(*types.Pointer); ok {
			t, optional = pointer.Elem(), true
		} else if inner := nullableValue(t); inner != nil {
			t, optional = inner, true
		} else {
			break
		}
	}
	return t, optional
}

// nullableValue returns T of a struct NullX{T; Valid}, as database/sql, uuid and decimal have, or nil.
func nullableValue(t types.Type) types.Type {
	named, body := structOf(t)
	if named == nil || !strings.HasPrefix(named.Obj().Name(), "Null") || body.NumFields() != 2 || body.Field(1).Name() != "Valid" {
		return nil
	}
	return body.Field(0).Type()
}

// elementOf returns X of X, []X or map[K]X.
func elementOf(t types.Type) (element types.Type, collection bool) {
	switch container := t.Underlying().(type) {
	case *types.Slice:
		return types.Unalias(container.Elem()), true
	case *types.Map:
		return types.Unalias(container.Elem()), true
	}
	return types.Unalias(t), false
}

// undecided reports whether a type is unknown or waits for a type argument.
func undecided(t types.Type) bool {
	if program.Unknown(t) {
		return true
	}
	element, _ := elementOf(program.Indirect(t))
	_, isParameter := program.Indirect(element).(*types.TypeParam)
	return isParameter
}

// pathTo returns the indexes of the embedded fields that lead from a struct to a marker, innermost
// first, or nil. It looks at generic structs as declared, since their instances may be countless.
func pathTo(marker string, t types.Type, seen map[*types.TypeName]bool) []int {
	named, ok := program.Indirect(t).(*types.Named)
	if !ok || seen[named.Obj()] {
		return nil
	}
	body, _ := named.Origin().Underlying().(*types.Struct)
	for i := 0; body != nil && i < body.NumFields(); i++ {
		field := body.Field(i)
		if !field.Embedded() {
			continue
		}
		if name, _ := markerOf(field.Type()); name == marker {
			return []int{i}
		}
		if seen == nil {
			seen = map[*types.TypeName]bool{}
		}
		seen[named.Obj()] = true
		if rest := pathTo(marker, field.Type(), seen); rest != nil {
			return append(rest, i)
		}
	}
	return nil
}

// rooted reports whether t is a struct that embeds orm.Base, at any depth.
func rooted(t types.Type) bool { return pathTo("Base", t, nil) != nil }

// mayBeRooted reports whether t looks like a model whose embedded base does not resolve.
func mayBeRooted(t types.Type) bool {
	_, body := structOf(t)
	return body != nil && usesORM(body) && slices.ContainsFunc(slices.Collect(body.Fields()), func(field *types.Var) bool {
		return field.Embedded() && program.Unknown(field.Type())
	})
}

// templatePath returns the embedded fields that lead from a struct to an orm.Mapped, outermost
// first. It is empty unless the struct is a template.
func templatePath(t types.Type) []*types.Var {
	var path []*types.Var
	for _, i := range slices.Backward(pathTo("Mapped", t, nil)) {
		_, body := structOf(t)
		if body == nil {
			return nil
		}
		path, t = append(path, body.Field(i)), body.Field(i).Type()
	}
	return path
}

// argumentSpan returns where the X of Name[X] is written, or nowhere.
func argumentSpan(written source.Span) source.Span {
	text := written.Text()
	open := strings.IndexByte(text, '[')
	if open <= 0 || !strings.HasSuffix(text, "]") {
		return source.Span{}
	}
	return source.Span{Chunk: written.Chunk, Start: written.Start + open + 1, End: written.End - 1}
}
