package mapped

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

// A typeEntry is one orm.TypeMap field of a registry.
type typeEntry struct {
	key types.Type
	*field
}

// A chosenType is an SQL type with what decided it. Without a type and unless it is uncertain, the Go
// type has none.
type chosenType struct {
	declaredType
	reason schema.Reason
}

func (r *reader) readTypeMap(g *registry) {
	for _, a := range g.model.fields {
		if a.is != directiveDecl {
			continue
		}
		if a.marker != "TypeMap" {
			r.reportConstraintOfRegistry(g, a)
			continue
		}
		key := entryKey(a.argument())
		if a.declared.empty() {
			r.requireOption(a, "type", "String(50)")
		}
		if earlier := g.entry(key); earlier == nil {
			g.entries = append(g.entries, typeEntry{key, a})
		} else if a.depth < earlier.depth {
			earlier.field = a
		} else if a.depth == earlier.depth && !program.Unknown(key) {
			r.reportSecondEntry(g, a, earlier, key)
		}
	}
}

// entryKey returns the type that an entry is for. Go's own optional wrappers only set nullability;
// another library's may need an SQL type that its value does not.
func entryKey(t types.Type) types.Type {
	t = program.Indirect(t)
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "database/sql" {
		t, _ = unwrapOptional(t)
	}
	return t
}

func (g *registry) entry(t types.Type) *typeEntry {
	for i := range g.entries {
		if key := g.entries[i].key; types.Identical(key, t) || sameUnion(key, t) {
			return &g.entries[i]
		}
	}
	return nil
}

func (g *registry) enumEntry() *typeEntry {
	for i := range g.entries {
		if marker, _ := markerOf(g.entries[i].key); marker == "Enum" {
			return &g.entries[i]
		}
	}
	return nil
}

// sameUnion reports whether two types are unions of the same members, in any order.
func sameUnion(a, b types.Type) bool {
	x, y := unionMembers(a), unionMembers(b)
	covers := func(all, some []types.Type) bool {
		return !slices.ContainsFunc(some, func(t types.Type) bool {
			return !slices.ContainsFunc(all, func(other types.Type) bool { return types.Identical(t, other) })
		})
	}
	return x != nil && y != nil && covers(x, y) && covers(y, x)
}

func unionMembers(t types.Type) []types.Type {
	if marker, arguments := markerOf(t); strings.HasPrefix(marker, "Union") {
		return slices.Collect(arguments.Types())
	}
	return nil
}

// mapType returns what the registry's type map and the default one give for a Go type.
func (r *reader) mapType(g *registry, t types.Type) chosenType {
	result, known := g.resolved[t]
	if !known {
		result = r.lookUpType(g, t)
		result.declaredType = result.shared()
		g.resolved[t] = result
	}
	return result
}

func (r *reader) lookUpType(g *registry, t types.Type) chosenType {
	if undecided(t) {
		return chosenType{declaredType: declaredType{uncertain: true}}
	}
	name := types.TypeString(t, (*types.Package).Name)
	if named, ok := t.(*types.Named); ok && named.Obj().Pkg() != nil && r.program.Package(named.Obj()) != nil && r.program.Package(named.Obj()).Workspace {
		name = program.TypeString(t, named.Obj().Pkg())
	}
	var fallback chosenType
	basic, isBasic := t.Underlying().(*types.Basic)
	switch portable := defaultType(t); {
	case len(r.labelsOf(t)) >= 2:
		enum := chosenType{declaredType{base: &sqltype.Type{Name: "Enum", Enum: &sqltype.Enum{}}},
			schema.Reason{Text: name + " is a string type with constants"}}
		fallback = g.enumEntry().over(enum, "all enums")
	case portable != "":
		fallback = chosenType{declaredType{base: &sqltype.Type{Name: portable}},
			schema.Reason{Text: "the default type map gives " + portable + " for " + name}}
	case isBasic && t != types.Type(basic):
		fallback = r.mapType(g, basic)
		fallback.reason.Text = name + " is defined as " + basic.Name() + ", and " + fallback.reason.Text
	}
	result := g.entry(t).over(fallback, name)
	if g.model != nil && g.model.Incomplete && result.base == nil {
		result.uncertain = true
	}
	return result
}

// over returns the entry's type, which takes from fallback what it does not say. The entry may be nil.
func (e *typeEntry) over(fallback chosenType, subject string) chosenType {
	if e == nil {
		return fallback
	}
	reason := schema.Reason{Text: "the type map of " + e.owner.Name() + " has an entry for " + subject, Span: e.Syntax.Type}
	if e.declared.base != nil {
		return chosenType{e.declared, reason}
	}
	if e.declared.empty() {
		return chosenType{declaredType{uncertain: true}, reason}
	}
	return chosenType{e.declared.over(fallback.declaredType), reason}
}

// labelsOf returns the values of the constants of a defined string type.
func (r *reader) labelsOf(t types.Type) []program.Label {
	if named, ok := t.(*types.Named); ok {
		return r.program.Labels(named.Obj())
	}
	return nil
}

var basicTypes = [...]string{
	types.Bool: "Boolean", types.Int8: "SmallInteger", types.Int16: "SmallInteger", types.Uint8: "SmallInteger",
	types.Int: "Integer", types.Int32: "Integer", types.Uint16: "Integer",
	types.Int64: "BigInteger", types.Uint: "BigInteger", types.Uint32: "BigInteger", types.Uint64: "BigInteger",
	types.Float32: "Float", types.Float64: "Double", types.String: "String", types.UntypedNil: "",
}

var libraryTypes = []struct{ path, name, portable string }{
	{"time", "Time", "DateTime"}, {"time", "Duration", "BigInteger"},
	{"encoding/json", "RawMessage", "JSON"}, {"encoding/json/jsontext", "Value", "JSON"},
	{"github.com/google/uuid", "UUID", "Uuid"}, {"github.com/gofrs/uuid", "UUID", "Uuid"},
	{"github.com/shopspring/decimal", "Decimal", "Numeric"}, {"github.com/cockroachdb/apd", "Decimal", "Numeric"},
	{"cloud.google.com/go/civil", "Date", "Date"}, {"cloud.google.com/go/civil", "Time", "Time"},
	{"github.com/golang-sql/civil", "Date", "Date"}, {"github.com/golang-sql/civil", "Time", "Time"},
}

// defaultType returns the name of the portable type that the default map has for exactly t, or "".
func defaultType(t types.Type) string {
	switch t := t.(type) {
	case *types.Basic:
		return basicTypes[t.Kind()]
	case *types.Slice:
		if element, ok := types.Unalias(t.Elem()).(*types.Basic); ok && element.Kind() == types.Byte {
			return "LargeBinary"
		}
	case *types.Named:
		for _, row := range libraryTypes {
			if pkg := t.Obj().Pkg(); row.name == t.Obj().Name() && pkg != nil && withoutMajorVersion(pkg.Path()) == row.path {
				return row.portable
			}
		}
	}
	return ""
}

func withoutMajorVersion(path string) string {
	if unversioned, ok := strings.CutSuffix(strings.TrimRight(path, "0123456789"), "/v"); ok {
		return unversioned
	}
	return path
}
