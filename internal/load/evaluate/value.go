package evaluate

import (
	"go/constant"
	"go/types"

	"github.com/ormls/ormls/internal/load/program"
)

// A value is what is known of one Go value. The zero value is unknown.
type value struct {
	expr Expr       // for a string, an integer or a bool
	kind Expr       // as Summary.Kind
	typ  types.Type // nil when unknown; a pointer that is not nil has the type of what it points to

	zero     bool // it is the zero value of typ
	pointer  bool // it is a pointer that is not nil, and the rest describes what it points to
	receiver bool // it is the method's receiver
	failure  bool // it is an error that is not nil

	argument string     // its path from one of GORM's arguments: db, db.Dialector, field, namer
	entries  [][2]value // the keys and elements of a map literal
	members  map[string]value
}

var null = value{kind: literal(KindNil), zero: true}

func ofKind(kind string) value { return value{kind: literal(kind)} }

// ofType returns an unknown value of a type.
func ofType(t types.Type) value {
	v := value{typ: t}
	if t == nil {
		return v
	}
	switch underlying := program.Indirect(t).Underlying().(type) {
	case *types.Basic:
		if basic, ok := types.Default(underlying).(*types.Basic); ok && basic.Kind() != types.Invalid {
			v.kind = literal(types.Typ[basic.Kind()].Name())
		}
	case *types.Slice:
		if types.Identical(underlying.Elem(), types.Typ[types.Byte]) {
			v.kind = literal(KindBytes)
		}
	case *types.Struct:
		if IsTime(program.Indirect(t)) {
			v.kind = literal(KindTime)
		}
	}
	return v
}

// IsTime reports whether t is time.Time or a type defined from it.
func IsTime(t types.Type) bool {
	if program.Is(t, "time", "Time") {
		return true
	}
	fields, ok := t.Underlying().(*types.Struct)
	if !ok || fields.NumFields() == 0 {
		return false
	}
	first := fields.Field(0)
	return first.Name() == "wall" && first.Pkg() != nil && first.Pkg().Path() == "time"
}

func zeroOf(t types.Type) value {
	v := ofType(t)
	if v.zero = true; t == nil {
		return v
	}
	switch underlying := t.Underlying().(type) {
	case *types.Interface:
		if _, generic := t.(*types.TypeParam); !generic {
			return null
		}
	case *types.Basic:
		switch info := underlying.Info(); {
		case info&types.IsString != 0:
			v.expr = literal("")
		case info&types.IsInteger != 0:
			v.expr = literal(int64(0))
		case info&types.IsBoolean != 0:
			v.expr = literal(false)
		}
	}
	return v
}

func ofConstant(c constant.Value, t types.Type) value {
	v := ofType(t)
	switch c.Kind() {
	case constant.String:
		v.expr = literal(constant.StringVal(c))
	case constant.Bool:
		v.expr = literal(constant.BoolVal(c))
	case constant.Int:
		if n, exact := constant.Int64Val(c); exact {
			v.expr = literal(n)
		}
	}
	return v
}

// as converts v to a type.
func (v value) as(t types.Type) value {
	if t == nil || program.Unknown(t) || types.IsInterface(t) {
		return v
	}
	converted := ofType(t)
	wasText, isText := v.kind.Text == "string", converted.kind.Text == "string"
	switch {
	case v.zero && !v.pointer && (wasText == isText || v.expr.Op == Unknown):
		converted = zeroOf(t)
	case v.pointer:
		converted = ofType(program.Indirect(t))
		converted.pointer, converted.zero = true, v.zero
	case wasText == isText || v.kind.Op == Unknown:
		converted.expr = v.expr
	}
	converted.argument, converted.entries, converted.members = v.argument, v.entries, v.members
	return converted
}

// either returns the value that is then when a condition holds, and otherwise when it does not.
func either(condition Expr, then, otherwise value) value {
	merged := value{expr: choose(condition, then.expr, otherwise.expr), kind: choose(condition, then.kind, otherwise.kind)}
	if then.typ == otherwise.typ {
		merged.typ = then.typ
	}
	merged.zero = then.zero && otherwise.zero && then.pointer == otherwise.pointer
	merged.pointer = then.pointer && otherwise.pointer
	return merged
}

// equals returns the condition that two values are equal.
func equals(a, b value) Expr {
	switch {
	case a.pointer && b.isNil(), b.pointer && a.isNil(), a.failure && b.isNil():
		return literal(false)
	case a.argument != "" && a.expr.Op == Unknown && b.isNil():
		return literal(false)
	case a.zero && b.zero && !a.pointer && !b.pointer:
		return literal(true)
	}
	return apply("==", a.expr, b.expr)
}

func (v value) isNil() bool { return v.zero && v.kind.Text == KindNil }

// underlying returns the underlying type of v or of what it points to, or nil.
func (v value) underlying() types.Type {
	if v.typ == nil {
		return nil
	}
	return v.typ.Underlying()
}
