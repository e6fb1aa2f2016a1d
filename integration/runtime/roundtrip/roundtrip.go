// Package roundtrip is the program that saves, loads, changes and deletes an object of each model of a registry.
// It knows the models only by reflection and from a plan.
package roundtrip

import (
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"log"
	"os"
	"reflect"
	"slices"
	"strconv"

	"github.com/ormls/ormls/orm"
)

// A Plan is what ormls knows of one registry on one database.
type Plan struct {
	Registry   string
	SetUp, DDL []string
	Models     []Model
}

// A Model is the plan of one model.
type Model struct {
	Name     string
	Written  bool     // its objects can be saved and loaded again
	LoadedAs []string // itself, and the ancestors whose queries return its objects
	Fields   []Field
}

// A Field is the plan of one attribute.
type Field struct {
	Name, Extension string
	Set, Key        bool
	Type            string   // in SQL
	Labels          []string // of an enum
	Target          string   // of a relationship
	Filtered        bool     // its join may not hold of a member
}

// A Type has what needs a model's or an extension's Go type.
type Type struct {
	new       func() orm.Model
	all       func(*orm.Session, ...orm.LoadOption) []orm.Model
	handles   reflect.Value
	extension func(orm.Model) any
}

var ctx = context.Background()

// TypeOf describes a model with its handles.
func TypeOf[M any](handles any) Type {
	return Type{
		new: func() orm.Model { return any(new(M)).(orm.Model) }, handles: reflect.ValueOf(handles),
		all: func(s *orm.Session, options ...orm.LoadOption) (objects []orm.Model) {
			for _, object := range must(orm.Query[M](s).Load(options...).All(ctx)) {
				objects = append(objects, orm.Actual(any(object).(orm.Model)))
			}
			return objects
		},
	}
}

// ExtensionOf describes an extension.
func ExtensionOf[E any]() Type {
	return Type{extension: func(object orm.Model) any { return orm.Extension[E](object) }}
}

func must[V any](value V, err error) V {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

type run struct {
	Plan
	db    *orm.DB
	types map[string]Type
	count int // of the samples so far
}

// Main takes a driver, a data source name, a dialect's number and the file of a plan. It exits at the first fault.
func Main(registries map[string]*orm.Metadata, types map[string]Type) {
	r := &run{types: types}
	must(0, json.Unmarshal(must(os.ReadFile(os.Args[4])), &r.Plan))
	pool := must(sql.Open(os.Args[1], os.Args[2]))
	pool.SetMaxOpenConns(1) // the set-up is that connection's
	for _, statement := range r.SetUp {
		must(pool.Exec(statement))
	}
	var sent []string
	r.db = must(orm.NewDB(pool, orm.Dialect(must(strconv.Atoi(os.Args[3]))), orm.OnStatement(func(_ context.Context, s orm.Statement) {
		if sent = append(sent, s.SQL); s.Err != nil {
			log.Print(s.SQL, s.Arguments)
		}
	})))
	log.SetFlags(0)
	if must(0, r.db.CreateAll(ctx, registries[r.Registry])); !slices.Equal(sent, r.DDL) {
		log.Fatalf("CreateAll sent\n%q\nand ormls ddl prints\n%q", sent, r.DDL)
	}
	for _, m := range r.Models {
		if log.SetPrefix(m.Name + ": "); m.Written {
			r.saveChangeAndDelete(m)
		}
	}
	for _, m := range r.Models {
		log.SetPrefix(m.Name + ": ")
		r.do(func(s *orm.Session) { r.types[m.Name].all(s) })
		for _, f := range m.Fields {
			if log.SetPrefix(m.Name + "." + f.Name + ": "); f.Target != "" && f.Extension == "" {
				r.relate(m, f)
			}
		}
	}
	must(0, r.db.DropAll(ctx, registries[r.Registry]))
}

func (r *run) do(work func(*orm.Session)) {
	must(0, r.db.Transact(ctx, func(s *orm.Session) error { work(s); return nil }))
}

func (r *run) saveChangeAndDelete(m Model) {
	var object orm.Model
	var want map[string]string
	save := func(s *orm.Session, keys bool) {
		given := r.fill(m, object, keys)
		must(0, s.Flush(ctx))
		want = r.values(m, object, false)
		for name, value := range given {
			if want[name] != value {
				log.Fatalf("%s was set to %s, and the flush made it %s", name, value, want[name])
			}
		}
	}
	compare := func() {
		for _, ancestor := range m.LoadedAs {
			r.do(func(s *orm.Session) {
				loaded := r.find(m, object, r.types[ancestor].all(s))
				if loaded == nil {
					log.Fatalf("a query of %s does not find %v", ancestor, want)
				}
				if got := r.values(m, loaded, false); !reflect.DeepEqual(got, want) {
					log.Fatalf("saved\n%v\nand a query of %s loaded\n%v", want, ancestor, got)
				}
			})
		}
	}
	r.do(func(s *orm.Session) { object = r.types[m.Name].new(); s.Add(object); save(s, true) })
	compare()
	r.do(func(s *orm.Session) { object = r.find(m, object, r.types[m.Name].all(s)); save(s, false) })
	compare()
	r.do(func(s *orm.Session) { s.Delete(r.find(m, object, r.types[m.Name].all(s))) })
	r.do(func(s *orm.Session) {
		if r.find(m, object, r.types[m.LoadedAs[len(m.LoadedAs)-1]].all(s)) != nil {
			log.Fatal("the deleted object is still there")
		}
	})
}

// relate gives a relationship a member where it can, and loads it in each way.
func (r *run) relate(m Model, f Field) {
	i := slices.IndexFunc(r.Models, func(target Model) bool { return target.Written && slices.Contains(target.LoadedAs, f.Target) })
	var owner orm.Model
	linked := m.Written && f.Set && i >= 0
	r.do(func(s *orm.Session) {
		add := func(m Model) orm.Model {
			object := r.types[m.Name].new()
			s.Add(object)
			r.fill(m, object, true)
			must(0, s.Flush(ctx))
			return object
		}
		if m.Written {
			owner = add(m)
		}
		for _, verb := range []string{"Add", "Set"} {
			if method := methodOf(owner, verb+f.Name); linked && method.IsValid() {
				method.Call([]reflect.Value{reflect.ValueOf(add(r.Models[i]))})
			}
		}
	})
	handle := r.types[m.Name].handles.FieldByName(f.Name).Interface().(interface {
		Joined() orm.LoadOption
		SelectIn() orm.LoadOption
	})
	var counts []int
	for _, options := range [][]orm.LoadOption{nil, {handle.Joined()}, {handle.SelectIn()}} {
		r.do(func(s *orm.Session) {
			if objects := r.types[m.Name].all(s, options...); owner != nil {
				counts = append(counts, size(r.get(r.find(m, owner, objects), f)))
			}
		})
	}
	if len(slices.Compact(slices.Clone(counts))) > 1 || linked && !f.Filtered && counts[0] == 0 {
		log.Fatalf("lazy, joined and selectin loads find %v members", counts)
	}
}

func size(v reflect.Value) int {
	switch {
	case v.IsNil():
		return 0
	case v.Kind() == reflect.Pointer:
		return 1
	}
	return v.Len()
}

// find returns the one of some objects that has another's type and key, or nil.
func (r *run) find(m Model, like orm.Model, objects []orm.Model) orm.Model {
	for _, object := range objects {
		if reflect.TypeOf(object) == reflect.TypeOf(like) && reflect.DeepEqual(r.values(m, object, true), r.values(m, like, true)) {
			return object
		}
	}
	return nil
}

// fill gives new values to an object's fields, and returns them as text.
func (r *run) fill(m Model, object orm.Model, keys bool) map[string]string {
	given := map[string]string{}
	for _, f := range m.Fields {
		if !f.Set || f.Target != "" || f.Key && !keys {
			continue
		}
		field := reflect.ValueOf(r.holder(object, f)).Elem().FieldByName(f.Name)
		set, goType := field.Set, field.Type()
		if method := field.Addr().MethodByName("Set"); method.IsValid() {
			set, goType = func(v reflect.Value) { method.Call([]reflect.Value{v}) }, method.Type().In(0)
		}
		value := reflect.New(goType).Elem()
		r.sample(value, f)
		set(value)
		given[f.Extension+f.Name] = text(value)
	}
	return given
}

func (r *run) values(m Model, object orm.Model, onlyKeys bool) map[string]string {
	values := map[string]string{}
	for _, f := range m.Fields {
		if f.Target == "" && (f.Key || !onlyKeys) {
			values[f.Extension+f.Name] = text(r.get(object, f))
		}
	}
	return values
}

func (r *run) holder(object orm.Model, f Field) any {
	if f.Extension != "" {
		return r.types[f.Extension].extension(object)
	}
	return object
}

func methodOf(object any, name string) reflect.Value {
	if object == nil {
		return reflect.Value{}
	}
	return reflect.ValueOf(object).MethodByName(name)
}

func (r *run) get(object orm.Model, f Field) reflect.Value {
	holder := r.holder(object, f)
	if load := methodOf(holder, "Load"+f.Name); load.IsValid() {
		results := load.Call([]reflect.Value{reflect.ValueOf(ctx)})
		if !results[1].IsNil() {
			log.Fatal(fmt.Sprint(results[1]))
		}
		return results[0]
	}
	field := reflect.ValueOf(holder).Elem().FieldByName(f.Name)
	if field.MethodByName("IsLoaded").IsValid() {
		return field.MethodByName("Get").Call(nil)[0]
	}
	return field
}
