package bun

import (
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

// A Kind is a class of Go types that Bun treats alike.
type Kind uint8

// The kinds.
const (
	Unknown Kind = iota // the type could not be resolved, or is a type parameter
	Bool
	Integer
	Float
	String
	Time  // time.Time, sql.NullTime and bun.NullTime
	Bytes // a slice of bytes
	Slice
	Array
	Map
	Struct
	Interface
	Pointer     // to a pointer
	Unsupported // a channel, a function, a complex number or an address
)

// A Value is what Bun makes of a field's Go type.
type Value struct {
	Type      types.Type // without its pointer
	IsPointer bool
	Kind      Kind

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

type storage struct {
	kind               Kind
	portable, postgres string
}

func everywhere(kind Kind, sqlType string) storage { return storage{kind, sqlType, sqlType} }

var basicStorage = map[types.BasicKind]storage{
	types.Invalid: {},
	types.Bool:    everywhere(Bool, sqlBoolean),
	types.String:  everywhere(String, sqlVarchar),
	types.Float32: everywhere(Float, "REAL"), types.Float64: everywhere(Float, sqlDouble),
	types.Int8: everywhere(Integer, sqlSmallInt), types.Uint8: everywhere(Integer, sqlSmallInt),
	types.Int16: everywhere(Integer, sqlSmallInt), types.Uint16: everywhere(Integer, sqlSmallInt),
	types.Int32: everywhere(Integer, sqlInteger), types.Uint32: everywhere(Integer, sqlInteger),
	types.Int64: everywhere(Integer, sqlBigInt), types.Uint64: everywhere(Integer, sqlBigInt),
	types.Int: everywhere(Integer, sqlBigInt), types.Uint: everywhere(Integer, sqlBigInt),
	types.Uintptr: everywhere(Unsupported, sqlBigInt),
}

type typeName struct{ path, name string }

var (
	timeStorage    = storage{Time, sqlTimestamp, "TIMESTAMPTZ"}
	rawJSONStorage = storage{Bytes, sqlJSON, sqlJSONB}
)

// namedStorage holds the types that Bun knows by identity, so a type defined from one is not among them.
var namedStorage = map[typeName]storage{
	{"time", "Time"}:                     timeStorage,
	{"database/sql", "NullTime"}:         timeStorage,
	{modulePath + "/schema", "NullTime"}: timeStorage,
	{"database/sql", "NullBool"}:         everywhere(Struct, sqlBoolean),
	{"database/sql", "NullFloat64"}:      everywhere(Struct, sqlDouble),
	{"database/sql", "NullInt64"}:        everywhere(Struct, sqlBigInt),
	{"database/sql", "NullString"}:       everywhere(Struct, sqlVarchar),
	{"encoding/json", "RawMessage"}:      rawJSONStorage,
	{"encoding/json/jsontext", "Value"}:  rawJSONStorage,
	{"net", "IP"}:                        {Bytes, sqlBlob, sqlBytea},
	{"net", "IPNet"}:                     {Struct, sqlVarchar, "CIDR"},
	{"uuid", "UUID"}:                     everywhere(String, sqlVarchar),
}

func nameOf(t types.Type) typeName {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.Obj().Pkg() != nil {
		return typeName{named.Obj().Pkg().Path(), named.Obj().Name()}
	}
	return typeName{}
}

// valueOf classifies a type. Bun looks through one pointer only.
func valueOf(t types.Type) Value {
	v := Value{Type: types.Unalias(t)}
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		v.Type, v.IsPointer = types.Unalias(pointer.Elem()), true
	}
	s := storageOf(v.Type)
	v.Kind, v.portable, v.postgres = s.kind, s.portable, s.postgres
	return v
}

func storageOf(t types.Type) storage {
	if s, ok := namedStorage[nameOf(t)]; ok {
		return s
	}
	if _, ok := t.(*types.TypeParam); ok {
		return storage{}
	}
	switch t := t.Underlying().(type) {
	case *types.Basic:
		if s, ok := basicStorage[t.Kind()]; ok {
			return s
		}
	case *types.Slice:
		if isByte(t.Elem()) {
			return storage{Bytes, sqlBlob, sqlBytea}
		}
		return storage{Slice, sqlVarchar, sqlJSONB}
	case *types.Array:
		if isByte(t.Elem()) {
			return storage{Array, "", sqlBytea}
		}
		return storage{Array, "", sqlJSONB}
	case *types.Map:
		return storage{Map, sqlVarchar, sqlJSONB}
	case *types.Struct:
		return storage{Struct, sqlVarchar, sqlJSONB}
	case *types.Interface:
		return storage{kind: Interface}
	case *types.Pointer:
		return storage{kind: Pointer}
	}
	return storage{kind: Unsupported}
}

func isByte(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Kind() == types.Uint8
}

// Element returns the value of a slice's or an array's elements.
func (v Value) Element() (Value, bool) {
	switch t := v.Type.Underlying().(type) {
	case *types.Slice:
		return valueOf(t.Elem()), true
	case *types.Array:
		return valueOf(t.Elem()), true
	}
	return Value{}, false
}

// Is reports whether the value is of the defined type path.name.
func (v Value) Is(path, name string) bool { return nameOf(v.Type) == typeName{path, name} }

// Writes reports whether the type renders itself for the database.
func (v Value) Writes() bool {
	return v.hasMethod("Value", 0, 2) || v.hasMethod("AppendQuery", 2, 2)
}

// Scans reports whether the type is an sql.Scanner.
func (v Value) Scans() bool { return v.hasMethod("Scan", 1, 1) }

func (v Value) hasMethod(name string, parameters, results int) bool {
	if _, basic := v.Type.(*types.Basic); basic {
		return false
	}
	method := program.Method(v.Type, name)
	return method != nil && method.Signature().Params().Len() == parameters && method.Signature().Results().Len() == results
}

func (v Value) structure() *types.Struct {
	structure, _ := v.Type.Underlying().(*types.Struct)
	return structure
}

func (v Value) isBaseModel() bool { return v.Is(modulePath+"/schema", "BaseModel") }

// IsUUID reports whether the value is one of the UUID types that write themselves as text.
func (v Value) IsUUID() bool { return nameOf(v.Type).name == "UUID" && v.Writes() }

// holdsNull reports whether the type has a value that stands for NULL.
func (v Value) holdsNull() bool {
	return v.IsPointer || v.Kind == Interface || v.Kind == Bytes || v.IsNullWrapper()
}

// IsNullWrapper reports whether the value is bun.NullTime, sql.Null or one of its kin.
func (v Value) IsNullWrapper() bool {
	name := nameOf(v.Type)
	return strings.HasPrefix(name.name, "Null") && (name.path == "database/sql" || program.Is(v.Type, modulePath+"/schema", "NullTime"))
}
