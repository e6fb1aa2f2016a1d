package mapped

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/program"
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
			continue
		}
		named, body := structOf(t)
		if named == nil || !strings.HasPrefix(named.Obj().Name(), "Null") || body.NumFields() != 2 || body.Field(1).Name() != "Valid" {
			break
		}
		t, optional = body.Field(0).Type(), true
	}
	return t, optional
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

// reachesBase reports whether a struct embeds orm.Base, at any depth.
func reachesBase(body *types.Struct, seen map[*types.TypeName]bool) bool {
	for field := range body.Fields() {
		if !field.Embedded() {
			continue
		}
		if marker, _ := markerOf(field.Type()); marker == "Base" {
			return true
		}
		if named, inner := structOf(field.Type()); named != nil && !seen[named.Obj()] {
			if seen[named.Obj()] = true; reachesBase(inner, seen) {
				return true
			}
		}
	}
	return false
}

// rooted reports whether t is a struct that embeds orm.Base, at any depth.
func rooted(t types.Type) bool {
	named, body := structOf(t)
	return named != nil && reachesBase(body, map[*types.TypeName]bool{})
}

// mayBeRooted reports whether t looks like a model whose embedded base does not resolve.
func mayBeRooted(t types.Type) bool {
	_, body := structOf(t)
	return body != nil && usesORM(body) && slices.ContainsFunc(slices.Collect(body.Fields()), func(field *types.Var) bool {
		return field.Embedded() && program.Unknown(field.Type())
	})
}

// templatePath returns the embedded fields that lead from a struct to an orm.Mapped, outermost
// first. It is empty unless the struct is a template.
func templatePath(t types.Type, seen map[*types.TypeName]bool) []*types.Var {
	named, body := structOf(t)
	if named == nil || seen[named.Obj()] {
		return nil
	}
	seen[named.Obj()] = true
	for field := range body.Fields() {
		if !field.Embedded() {
			continue
		}
		if marker, _ := markerOf(field.Type()); marker == "Mapped" {
			return []*types.Var{field}
		}
		if rest := templatePath(field.Type(), seen); rest != nil {
			return append([]*types.Var{field}, rest...)
		}
	}
	return nil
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
