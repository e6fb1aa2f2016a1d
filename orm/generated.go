package orm

import (
	"context"
	"errors"
	"reflect"

	"github.com/ormls/ormls/orm/mapping"
)

// Only orm_gen.go calls what is in this file. With package mapping it is a stored format: files that were
// generated earlier must keep compiling and running.

// GeneratedPackage is for generated code. It makes a package's models known.
func GeneratedPackage(p *mapping.Package) *mapping.Package {
	generated.Lock()
	defer generated.Unlock()
	generated.packages = append(generated.packages, p)
	for _, pair := range p.StoredAs {
		storedAs.Store(reflect.TypeOf(pair[0]).Elem(), reflect.TypeOf(pair[1]))
	}
	generated.catalog.Store(nil)
	return p
}

// GeneratedMetadata is for generated code. It returns the tables of a registry.
func GeneratedMetadata(ddl *mapping.Metadata) *Metadata {
	generated.Lock()
	defer generated.Unlock()
	generated.metadata = append(generated.metadata, ddl)
	generated.catalog.Store(nil)
	return &Metadata{ddl}
}

// GeneratedFields is for generated code. It returns a struct of handles, each for M's field of its name.
func GeneratedFields[M, Handles any]() Handles {
	var handles Handles
	v := reflect.ValueOf(&handles).Elem()
	for i := range v.NumField() {
		v.Field(i).Addr().Interface().(interface{ bind(handle) }).bind(handle{model: reflect.TypeFor[*M](), name: v.Type().Field(i).Name})
	}
	return handles
}

// GeneratedPlain is for generated code. It stands for a field that is not a [Mapped].
func GeneratedPlain[T any](value *T) any { return plainField[T]{value} }

// GeneratedMember is for generated code. It stands for one member of a composite.
func GeneratedMember[C any](whole any, member func(*C) any) any {
	return memberField[C]{whole.(field), member}
}

// A mappedField is a pointer to a Mapped or to a template.
type mappedField[T any] interface{ mapped() *Mapped[T] }

// GeneratedInteger is for generated code. It stands for a [Mapped] of an integer of any type.
func GeneratedInteger[T anyInteger](f mappedField[T]) any { return scalarOf[T, T, integerCodec[T]](f) }

// GeneratedOptionalInteger is for generated code. It is GeneratedInteger for a pointer.
func GeneratedOptionalInteger[T anyInteger](f mappedField[*T]) any {
	return scalarOf[T, *T, optionalCodec[T, integerCodec[T]]](f)
}

// GeneratedFloat is for generated code. It stands for a [Mapped] of a floating-point number of any type.
func GeneratedFloat[T anyFloat](f mappedField[T]) any { return scalarOf[T, T, floatCodec[T]](f) }

// GeneratedOptionalFloat is for generated code. It is GeneratedFloat for a pointer.
func GeneratedOptionalFloat[T anyFloat](f mappedField[*T]) any {
	return scalarOf[T, *T, optionalCodec[T, floatCodec[T]]](f)
}

// GeneratedText is for generated code. It stands for a [Mapped] of a string of any type.
func GeneratedText[T ~string](f mappedField[T]) any { return scalarOf[T, T, textCodec[T]](f) }

// GeneratedOptionalText is for generated code. It is GeneratedText for a pointer.
func GeneratedOptionalText[T ~string](f mappedField[*T]) any {
	return scalarOf[T, *T, optionalCodec[T, textCodec[T]]](f)
}

// GeneratedOne is for generated code. It stands for a relationship that holds one object.
func GeneratedOne[T any](f mappedField[*T]) any { return oneField[T]{f.mapped()} }

// GeneratedSlice is for generated code. It stands for a relationship that is a slice.
func GeneratedSlice[S ~[]*T, T any](f mappedField[S]) any { return sliceField[S, T]{f.mapped()} }

// GeneratedMap is for generated code. It stands for a relationship that is a map.
func GeneratedMap[M ~map[K]*T, K comparable, T any](f mappedField[M]) any {
	return mapField[M, K, T]{f.mapped()}
}

// GeneratedLoad is for generated code. It loads a field of a model or an extension if need be, and returns its value.
func GeneratedLoad[T any](ctx context.Context, object any, name string, f mappedField[T]) (T, error) {
	if err := loadField(ctx, object, name); err != nil {
		return *new(T), err
	}
	if !f.mapped().IsLoaded() {
		return *new(T), notLoaded[T]()
	}
	return f.mapped().value, nil
}

// GeneratedLoadPlain is for generated code. It is GeneratedLoad for a field that is not a [Mapped].
func GeneratedLoadPlain[T any](ctx context.Context, object any, name string, value *T) (T, error) {
	err := loadField(ctx, object, name)
	return *value, err
}

// GeneratedAdd is for generated code. It adds members to a collection.
func GeneratedAdd[A Model](object any, name string, members []A) {
	changeMembers(object, name, members, (*edits).add)
}

// GeneratedRemove is for generated code. It removes members from a collection.
func GeneratedRemove[A Model](object any, name string, members []A) {
	changeMembers(object, name, members, func(e *edits, owner *instance, r *relationship, member *instance) error {
		e.remove(owner, r, member)
		return nil
	})
}

// GeneratedSet is for generated code. It sets a relationship that holds one object.
func GeneratedSet(object any, name string, member Model) {
	if !isNil(member) {
		GeneratedAdd(object, name, []Model{member})
	} else if owner, r := relationshipOf(object, name); owner != nil {
		var e edits
		e.clear(owner, r)
		e.finish()
	}
}

func changeMembers[A Model](object any, name string, members []A, change func(*edits, *instance, *relationship, *instance) error) {
	owner, r := relationshipOf(object, name)
	if owner == nil {
		return
	}
	var e edits
	for _, object := range members {
		member, err := instanceOf(object)
		if err == nil {
			err = change(&e, owner, r, member)
		} else {
			err = r.owner.fieldError(r.name, err)
		}
		owner.complain(err)
	}
	e.finish()
}

// ownerOf returns the instance of a model or of an extension's model, and the name that a field has there.
func ownerOf(object any, name string) (*instance, string, error) {
	m, err := mapperOf(reflect.TypeOf(object))
	if err != nil {
		return nil, "", err
	}
	if m.extended == nil {
		in, err := instanceOf(object.(Model))
		return in, name, err
	}
	in, _ := (*object.(extender).ownerPlace()).(*instance)
	if in == nil || in.extension(m) != object {
		return nil, "", m.errorf("it belongs to no %s; get it from orm.Extension", m.extended.name)
	}
	return in, m.qualified(name), nil
}

// relationshipOf is for the methods that return no error. They leave one for the flush, and panic if none can meet it.
func relationshipOf(object any, name string) (*instance, *relationship) {
	owner, name, err := ownerOf(object, name)
	if err != nil {
		model, _ := object.(Model)
		original := existingInstance(model)
		if original == nil {
			panic(err)
		}
		original.complain(err)
		return nil, nil
	}
	if owner.mapper.related[name] == nil {
		owner.complain(owner.mapper.fieldError(name, errNotInherited))
		return nil, nil
	}
	return owner, owner.mapper.related[name]
}

var errNotInherited = errors.New("a concrete model inherits no field; declare it again")
