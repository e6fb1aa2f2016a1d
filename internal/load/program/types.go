package program

import (
	"go/types"
	"slices"
)

// Unknown reports whether t, or a type that it is built from without going into struct fields,
// could not be resolved. No finding may rest on such a type.
func Unknown(t types.Type) bool { return unknown(t, 0) }

func unknown(t types.Type, depth int) bool {
	if depth > 16 { // type List []List
		return false
	}
	switch t := types.Unalias(t).(type) {
	case nil:
		return true
	case *types.Basic:
		return t.Kind() == types.Invalid
	case *types.Map:
		return unknown(t.Key(), depth+1) || unknown(t.Elem(), depth+1)
	case *types.Chan:
		return false
	case interface{ Elem() types.Type }:
		return unknown(t.Elem(), depth+1)
	case *types.Named:
		for argument := range t.TypeArgs().Types() {
			if unknown(argument, depth+1) {
				return true
			}
		}
		return unknown(t.Underlying(), depth+1)
	}
	return false
}

// Is reports whether t is the defined type path.name, or an instance or an alias of it.
func Is(t types.Type, path, name string) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Name() == name && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == path
}

// Indirect returns t without aliases and pointers.
func Indirect(t types.Type) types.Type {
	for {
		pointer, ok := types.Unalias(t).(*types.Pointer)
		if !ok {
			return types.Unalias(t)
		}
		t = pointer.Elem()
	}
}

// Method returns the method with a name, promoted or not, that can be called on a *T, or nil.
// Only the methods in MethodsRead are certain to be there. Their parameter and result types may
// be unknown, so tell them by name and count.
func Method(t types.Type, name string) *types.Func {
	if !mayHaveMethod(t, name) {
		return nil
	}
	object, _, _ := types.LookupFieldOrMethod(t, true, nil, name)
	method, _ := object.(*types.Func)
	return method
}

// mayHaveMethod looks for a method in t and the nearest of the types that it embeds. go/types would
// look in all of them, and generic ones can double at each level.
func mayHaveMethod(t types.Type, name string) bool {
	const most = 1000
	queue := append(make([]types.Type, 0, 8), Indirect(t))
	for i := 0; i < len(queue); i++ {
		if named, ok := queue[i].(*types.Named); ok {
			for origin, j := named.Origin(), 0; j < origin.NumMethods(); j++ {
				if origin.Method(j).Name() == name {
					return true
				}
			}
		}
		switch underlying := queue[i].Underlying().(type) {
		case *types.Interface:
			return true
		case *types.Struct:
			for j := range underlying.NumFields() {
				if field := underlying.Field(j); field.Embedded() && len(queue) < most && !slices.Contains(queue, Indirect(field.Type())) {
					queue = append(queue, Indirect(field.Type()))
				}
			}
		}
	}
	return false
}

// TypeString spells t as code in package from would.
func TypeString(t types.Type, from *types.Package) string {
	// Every column's reason spells its type, and nearly all are this plain.
	switch t := t.(type) {
	case *types.Basic:
		if t.Kind() != types.UnsafePointer {
			return t.Name()
		}
	case *types.Pointer:
		return "*" + TypeString(t.Elem(), from)
	case *types.Named:
		if home := t.Obj().Pkg(); t.TypeParams().Len() == 0 && (home == nil || home == from) {
			return t.Obj().Name()
		} else if t.TypeParams().Len() == 0 {
			return home.Name() + "." + t.Obj().Name()
		}
	}
	return types.TypeString(t, func(p *types.Package) string {
		if p == from {
			return ""
		}
		return p.Name()
	})
}
