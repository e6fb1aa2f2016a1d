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
	var text strings.Builder
	writeShape(&text, t, false, nil)
	sum := sha256.Sum256([]byte(text.String()))
	return hex.EncodeToString(sum[:6])
}

var ormPath = reflect.TypeFor[Base]().PkgPath()

// writeShape writes the fields that are embedded, tagged or of this package's types, and with all set
// the other exported ones too.
func writeShape(text *strings.Builder, t reflect.Type, all bool, path []reflect.Type) {
	if t.Kind() != reflect.Struct || t.PkgPath() == ormPath || slices.Contains(path, t) {
		return
	}
	text.WriteString("{")
	for i := range t.NumField() {
		f := t.Field(i)
		tag, tagged := f.Tag.Lookup("orm")
		bare := indirect(f.Type)
		wraps := bare.PkgPath() == ormPath || wrapsMapped(f.Type, 0)
		if !f.Anonymous && !tagged && !wraps && (!all || !f.IsExported()) {
			continue
		}
		text.WriteString(f.Name + " " + tag + " ")
		if tag != "-" {
			text.WriteString(typeShape(f.Type))
			if f.Anonymous || wraps {
				writeShape(text, bare, all, append(path, t))
			}
			if strings.Contains(strings.ToLower(tag), "composite") {
				writeShape(text, indirect(valueType(f.Type)), true, append(path, t))
			}
		}
		text.WriteString(";")
	}
	text.WriteString("}")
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

// valueType returns the T of a Mapped[T], and any other type as it is.
func valueType(t reflect.Type) reflect.Type {
	if isMapped(t) {
		return t.Field(0).Type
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
