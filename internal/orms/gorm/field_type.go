package gorm

import (
	"go/types"
	"reflect"
	"slices"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
)

// A dataType is one of GORM's portable types, or SQL text.
type dataType = gormschema.DataType

// A fieldType is what GORM makes of a Go type before it looks at the field's tag.
type fieldType struct {
	kind     dataType // by the Go kind alone; empty for structs, maps and the like
	bits     int      // of a number
	isStruct bool
	ownType  dataType // by GormDataType
	declares bool     // there is such a method
	encodes  bool     // the type is its own serializer
	unknown  bool     // the type could not be resolved
	guessed  string   // the method whose result only running could tell

	// inherited are the tags of the fields inside a Valuer, which GORM adds to the field's own.
	inherited settings
}

var basicTypes = map[string]fieldType{
	"bool": {kind: gormschema.Bool}, "string": {kind: gormschema.String},
	"int": {kind: gormschema.Int, bits: 64}, "int64": {kind: gormschema.Int, bits: 64}, "int32": {kind: gormschema.Int, bits: 32},
	"int16": {kind: gormschema.Int, bits: 16}, "int8": {kind: gormschema.Int, bits: 8},
	"uint": {kind: gormschema.Uint, bits: 64}, "uint64": {kind: gormschema.Uint, bits: 64}, "uint32": {kind: gormschema.Uint, bits: 32},
	"uint16": {kind: gormschema.Uint, bits: 16}, "uint8": {kind: gormschema.Uint, bits: 8},
	"float64": {kind: gormschema.Float, bits: 64}, "float32": {kind: gormschema.Float, bits: 32},
	evaluate.KindBytes: {kind: gormschema.Bytes}, evaluate.KindTime: {kind: gormschema.Time, isStruct: true},
}

// method returns a method of *t that has so many parameters and results, or nil.
func method(t types.Type, name string, parameters, results int) *types.Func {
	if _, basic := t.(*types.Basic); basic || types.IsInterface(t) {
		return nil
	}
	found := program.Method(t, name)
	if found == nil || found.Signature().Params().Len() != parameters || found.Signature().Results().Len() != results {
		return nil
	}
	return found
}

// valueMethod returns the method by which *t is a driver.Valuer, or nil.
func valueMethod(prog *program.Program, t types.Type) *types.Func {
	found := method(t, "Value", 0, 2)
	if found == nil {
		return nil
	}
	// The stand-ins for libraries that cannot be found return any.
	result, home := found.Signature().Results().At(0).Type(), prog.Package(found)
	if program.Unknown(result) || program.Is(result, "database/sql/driver", "Value") || types.IsInterface(result) && (home == nil || !home.Workspace) {
		return found
	}
	return nil
}

// fieldTypeOf classifies a type that is not a pointer. A Valuer counts as what its zero value
// returns, or else as its first field.
func fieldTypeOf(prog *program.Program, t types.Type, valuer *types.Func) fieldType {
	if valuer == nil || method(t, "GormDataType", 0, 1) != nil {
		return plainFieldType(prog, t)
	}
	kinds, complete := evaluate.Of(prog, valuer).Kinds()
	candidates := make([]fieldType, 0, len(kinds)+1)
	for _, kind := range kinds {
		if kind != evaluate.KindNil {
			candidates = append(candidates, basicTypes[kind])
		}
	}
	if len(candidates) == 0 || len(candidates) < len(kinds) {
		candidates = slices.Insert(candidates, 0, innermostType(prog, t))
	}
	likeliest := candidates[max(slices.IndexFunc(candidates, func(f fieldType) bool { return f.kind != "" || f.declares }), 0)]
	if !complete || slices.ContainsFunc(candidates, func(f fieldType) bool { return f.kind != likeliest.kind || f.bits != likeliest.bits }) {
		likeliest.guessed = "Value"
		if likeliest.kind == "" && !likeliest.declares {
			likeliest.kind = gormschema.String
		}
	}
	return likeliest
}

func innermostType(prog *program.Program, t types.Type) fieldType {
	var inherited settings
	for range maxDepth {
		fields, ok := t.Underlying().(*types.Struct)
		if !ok || fields.NumFields() == 0 || evaluate.IsTime(t) {
			break
		}
		for i := range fields.NumFields() {
			inherited = append(plainSettings(reflect.StructTag(fields.Tag(i)).Get("gorm")), inherited...)
		}
		t = program.Indirect(fields.Field(0).Type())
	}
	inner := plainFieldType(prog, t)
	inner.inherited = inherited
	return inner
}

func plainFieldType(prog *program.Program, t types.Type) fieldType {
	var f fieldType
	switch underlying := t.Underlying().(type) {
	case *types.Basic:
		f = basicTypes[types.Typ[underlying.Kind()].Name()]
		f.unknown = underlying.Kind() == types.Invalid
	case *types.Struct:
		if f.isStruct = true; evaluate.IsTime(t) {
			f.kind = gormschema.Time
		}
	case *types.Slice:
		f = sequenceType(underlying.Elem())
	case *types.Array:
		f = sequenceType(underlying.Elem())
	case *types.Interface:
		_, f.unknown = t.(*types.TypeParam)
	}
	f.encodes = method(t, "Scan", 4, 1) != nil && method(t, "Value", 4, 2) != nil
	if declaring := method(t, "GormDataType", 0, 1); declaring != nil {
		text, certain := evaluate.Of(prog, declaring).Text(nil)
		f.ownType, f.declares, f.unknown = dataType(text), true, false
		if !certain {
			f.ownType, f.guessed = gormschema.String, "GormDataType"
			if f.kind != "" {
				f.ownType = f.kind
			}
		}
	}
	return f
}

func sequenceType(element types.Type) fieldType {
	if types.Identical(element, types.Typ[types.Byte]) {
		return fieldType{kind: gormschema.Bytes}
	}
	_, generic := program.Indirect(element).(*types.TypeParam)
	return fieldType{unknown: generic || program.Unknown(element)}
}

// elementOf returns t, or what it holds through slices, arrays and pointers.
func elementOf(t types.Type) types.Type {
	for range maxDepth {
		switch underlying := t.Underlying().(type) {
		case *types.Pointer:
			t = underlying.Elem()
		case *types.Slice:
			t = underlying.Elem()
		case *types.Array:
			t = underlying.Elem()
		default:
			return types.Unalias(t)
		}
	}
	return t
}

// elementStruct is elementOf for a struct, and nil for anything else.
func elementStruct(t types.Type) types.Type {
	t = elementOf(t)
	if _, ok := t.Underlying().(*types.Struct); ok {
		return t
	}
	return nil
}

// hasUnknownEmbedded reports whether a struct may have methods that cannot be seen.
func hasUnknownEmbedded(t types.Type) bool {
	fields, ok := t.Underlying().(*types.Struct)
	return ok && slices.ContainsFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return f.Embedded() && program.Unknown(f.Type()) })
}

func isSlice(t types.Type) bool {
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
}

func isBasic(t types.Type) bool {
	_, ok := t.Underlying().(*types.Basic)
	return ok
}

func isInteger(t dataType) bool { return t == gormschema.Int || t == gormschema.Uint }

func isPortable(t dataType) bool {
	switch t {
	case gormschema.Bool, gormschema.Int, gormschema.Uint, gormschema.Float, gormschema.String, gormschema.Time, gormschema.Bytes:
		return true
	}
	return false
}
