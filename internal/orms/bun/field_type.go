package bun

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

// A typeKind is a class of Go types that Bun treats alike.
type typeKind uint8

// The kinds.
const (
	unknownKind typeKind = iota // the type could not be resolved, or is a type parameter
	boolKind
	integerKind
	floatKind
	stringKind
	timeKind  // time.Time, sql.NullTime and bun.NullTime
	bytesKind // a slice of bytes
	sliceKind
	arrayKind
	mapKind
	structKind
	interfaceKind
	pointerKind     // to a pointer
	unsupportedKind // a channel, a function, a complex number or an address
)

// A fieldType is what Bun makes of a field's Go type.
type fieldType struct {
	goType    types.Type // without its pointer
	isPointer bool
	kind      typeKind

	portable, postgres string // the SQL types; empty when Bun has none
}

// The SQL types that Bun's dialects look for.
const (
	sqlBoolean   = "BOOLEAN"
	sqlSmallInt  = "SMALLINT"
	sqlInteger   = "INTEGER"
	sqlBigInt    = "BIGINT"
	sqlDouble    = "DOUBLE PRECISION"
	sqlVarchar   = "VARCHAR"
	sqlBlob      = "BLOB"
	sqlTimestamp = "TIMESTAMP"
	sqlJSON      = "JSON"
	sqlJSONB     = "JSONB"
	sqlBytea     = "BYTEA"
)

type sqlTypes struct {
	kind               typeKind
	portable, postgres string
}

func everywhere(kind typeKind, sqlType string) sqlTypes { return sqlTypes{kind, sqlType, sqlType} }

var basicTypes = map[types.BasicKind]sqlTypes{
	types.Invalid: {},
	types.Bool:    everywhere(boolKind, sqlBoolean),
	types.String:  everywhere(stringKind, sqlVarchar),
	types.Float32: everywhere(floatKind, "REAL"), types.Float64: everywhere(floatKind, sqlDouble),
	types.Int8: everywhere(integerKind, sqlSmallInt), types.Uint8: everywhere(integerKind, sqlSmallInt),
	types.Int16: everywhere(integerKind, sqlSmallInt), types.Uint16: everywhere(integerKind, sqlSmallInt),
	types.Int32: everywhere(integerKind, sqlInteger), types.Uint32: everywhere(integerKind, sqlInteger),
	types.Int64: everywhere(integerKind, sqlBigInt), types.Uint64: everywhere(integerKind, sqlBigInt),
	types.Int: everywhere(integerKind, sqlBigInt), types.Uint: everywhere(integerKind, sqlBigInt),
	types.Uintptr: everywhere(unsupportedKind, sqlBigInt),
}

type typeName struct{ path, name string }

var (
	timeTypes    = sqlTypes{timeKind, sqlTimestamp, "TIMESTAMPTZ"}
	rawJSONTypes = sqlTypes{bytesKind, sqlJSON, sqlJSONB}
)

// namedTypes holds the types that Bun knows by identity, so a type defined from one is not among them.
var namedTypes = map[typeName]sqlTypes{
	{"time", "Time"}:                     timeTypes,
	{"database/sql", "NullTime"}:         timeTypes,
	{modulePath + "/schema", "NullTime"}: timeTypes,
	{"database/sql", "NullBool"}:         everywhere(structKind, sqlBoolean),
	{"database/sql", "NullFloat64"}:      everywhere(structKind, sqlDouble),
	{"database/sql", "NullInt64"}:        everywhere(structKind, sqlBigInt),
	{"database/sql", "NullString"}:       everywhere(structKind, sqlVarchar),
	{"encoding/json", "RawMessage"}:      rawJSONTypes,
	{"encoding/json/jsontext", "Value"}:  rawJSONTypes,
	{"net", "IP"}:                        {bytesKind, sqlBlob, sqlBytea},
	{"net", "IPNet"}:                     {structKind, sqlVarchar, "CIDR"},
	{"uuid", "UUID"}:                     everywhere(stringKind, sqlVarchar),
}

func nameOf(t types.Type) typeName {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return typeName{named.Obj().Pkg().Path(), named.Obj().Name()}
	}
	return typeName{}
}

// fieldTypeOf classifies a type. Bun looks through one pointer only.
func fieldTypeOf(t types.Type) fieldType {
	v := fieldType{goType: types.Unalias(t)}
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		v.goType, v.isPointer = types.Unalias(pointer.Elem()), true
	}
	s := sqlTypesOf(v.goType)
	v.kind, v.portable, v.postgres = s.kind, s.portable, s.postgres
	return v
}

func sqlTypesOf(t types.Type) sqlTypes {
	if s, ok := namedTypes[nameOf(t)]; ok {
		return s
	}
	if _, ok := t.(*types.TypeParam); ok {
		return sqlTypes{}
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		if s, ok := basicTypes[t.Kind()]; ok {
			return s
		}
	case *types.Slice:
		if isByte(t.Elem()) {
			return sqlTypes{bytesKind, sqlBlob, sqlBytea}
		}
		return sqlTypes{sliceKind, sqlVarchar, sqlJSONB}
	case *types.Array:
		if isByte(t.Elem()) {
			return sqlTypes{arrayKind, "", sqlBytea}
		}
		return sqlTypes{arrayKind, "", sqlJSONB}
	case *types.Map:
		return sqlTypes{mapKind, sqlVarchar, sqlJSONB}
	case *types.Struct:
		return sqlTypes{structKind, sqlVarchar, sqlJSONB}
	case *types.Interface:
		return sqlTypes{kind: interfaceKind}
	case *types.Pointer:
		return sqlTypes{kind: pointerKind}
	}
	return sqlTypes{kind: unsupportedKind}
}

func isByte(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Kind() == types.Uint8
}

// element returns the value of a slice's or an array's elements.
func (v fieldType) element() (fieldType, bool) {
	switch t := v.goType.Underlying().(type) {
	case *types.Slice:
		return fieldTypeOf(t.Elem()), true
	case *types.Array:
		return fieldTypeOf(t.Elem()), true
	}
	return fieldType{}, false
}

// is reports whether the value is of the defined type path.name.
func (v fieldType) is(path, name string) bool { return nameOf(v.goType) == typeName{path, name} }

// writes reports whether the type renders itself for the database.
func (v fieldType) writes() bool {
	return v.hasMethod("Value", 0, 2) || v.hasMethod("AppendQuery", 2, 2)
}

// scans reports whether the type is an sql.Scanner.
func (v fieldType) scans() bool { return v.hasMethod("Scan", 1, 1) }

func (v fieldType) hasMethod(name string, parameters, results int) bool {
	if _, basic := v.goType.(*types.Basic); basic {
		return false
	}
	method := program.Method(v.goType, name)
	return method != nil && method.Signature().Params().Len() == parameters && method.Signature().Results().Len() == results
}

func (v fieldType) structure() *types.Struct {
	structure, _ := v.goType.Underlying().(*types.Struct)
	return structure
}

func (v fieldType) isBaseModel() bool { return v.is(modulePath+"/schema", "BaseModel") }

// isUUID reports whether the value is one of the UUID types that write themselves as text.
func (v fieldType) isUUID() bool { return nameOf(v.goType).name == "UUID" && v.writes() }

// holdsNull reports whether the type has a value that stands for NULL.
func (v fieldType) holdsNull() bool {
	return v.isPointer || v.kind == interfaceKind || v.kind == bytesKind || v.isNullWrapper()
}

// isNullWrapper reports whether the value is bun.NullTime, sql.Null or one of its kin.
func (v fieldType) isNullWrapper() bool {
	name := nameOf(v.goType)
	return strings.HasPrefix(name.name, "Null") && (name.path == "database/sql" || program.Is(v.goType, modulePath+"/schema", "NullTime"))
}

func holdsNoTime(value fieldType) bool {
	if value.kind == boolKind || value.kind == integerKind || value.kind == floatKind {
		return !value.scans()
	}
	return value.is("database/sql", "NullInt64") || value.is("database/sql", "NullBool")
}

// isJSON reports whether Bun certainly writes the value as JSON.
func (v fieldType) isJSON() bool {
	return (v.kind == structKind || v.kind == mapKind || v.kind == sliceKind) && !v.writes() && v.postgres == sqlJSONB && !program.Unknown(v.goType)
}
