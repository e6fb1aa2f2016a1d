package orm

import (
	"crypto/sha256"
	"encoding/hex"
	"reflect"
	"slices"
	"strings"
)

// shapeSum returns the checksum of what a struct declares, by which stale generated code is told. It is
// part of format 1: the generator works out the same sum from the source.
func shapeSum(t reflect.Type) string {
	sum := sha256.Sum256([]byte(structShape(t, false, nil)))
	return hex.EncodeToString(sum[:6])
}

var ormPath = reflect.TypeFor[Base]().PkgPath()

// structShape describes the fields that are tagged, of this package's types or embed such fields, and with all
// set the other exported ones too.
func structShape(t reflect.Type, all bool, path []reflect.Type) string {
	if t.Kind() != reflect.Struct || t.PkgPath() == ormPath || slices.Contains(path, t) {
		return ""
	}
	var text strings.Builder
	for i := range t.NumField() {
		f, inner := t.Field(i), ""
		tag, tagged := f.Tag.Lookup("orm")
		bare := indirect(f.Type)
		wraps := bare.PkgPath() == ormPath || wrapsMapped(bare, 0)
		if f.Anonymous || wraps {
			inner = structShape(bare, all, append(path, t))
		}
		if strings.Contains(strings.ToLower(tag), "composite") {
			inner += structShape(plainType(f.Type), true, append(path, t))
		}
		if tag != "-" && (tagged || wraps || inner != "" || all && f.IsExported()) {
			text.WriteString(f.Name + " " + tag + " " + typeShape(f.Type) + "{" + inner + "};")
		}
	}
	return text.String()
}

func indirect(t reflect.Type) reflect.Type {
	if t.Kind() == reflect.Pointer {
		return t.Elem()
	}
	return t
}

func isMapped(t reflect.Type) bool {
	return t.PkgPath() == ormPath && strings.HasPrefix(t.Name(), "Mapped[")
}

// wrapsMapped reports whether t is a template.
func wrapsMapped(t reflect.Type, depth int) bool {
	const deepest = 8
	for i := 0; t.Kind() == reflect.Struct && i < t.NumField() && depth < deepest; i++ {
		if f := t.Field(i); f.Anonymous && (isMapped(f.Type) || wrapsMapped(f.Type, depth+1)) {
			return true
		}
	}
	return false
}

// plainType returns a type without the Mapped, pointer or sql.Null around it.
func plainType(t reflect.Type) reflect.Type {
	if t = indirect(t); isMapped(t) || isNull(t) {
		return plainType(t.Field(0).Type)
	}
	return t
}

func typeShape(t reflect.Type) string {
	name, _, _ := strings.Cut(t.Name(), "[")
	switch {
	case isMapped(t), isNull(t):
		return name + "[" + typeShape(t.Field(0).Type) + "]"
	case name != "":
		return name
	case t.Kind() == reflect.Pointer:
		return "*" + typeShape(t.Elem())
	case t.Kind() == reflect.Slice:
		return "[]" + typeShape(t.Elem())
	case t.Kind() == reflect.Map:
		return "map[" + typeShape(t.Key()) + "]" + typeShape(t.Elem())
	}
	return "?"
}
