package sqltype

import (
	"strings"

	"github.com/ormls/ormls/internal/sql/dialect"
)

// A Definition is one row of the table of types.
type Definition struct {
	Name       string
	Family     Family
	Parameters []Parameter // the positional ones first
	Help       string      // one line

	has      dialects // that take the type
	sized    dialects // that write its numbers after it
	spelling spelling
}

// Portable reports whether each database gets a type of its own for this one.
func (d *Definition) Portable() bool { return d.Name == "JSON" || d.Name != strings.ToUpper(d.Name) }

// In reports whether a dialect has the type. Generic SQL has all of them.
func (d *Definition) In(in dialect.Dialect) bool { return !in.Real() || d.has.contain(in) }

// Signature returns the name with its parameters: Numeric(precision, scale).
func (d *Definition) Signature() string {
	if len(d.Parameters) == 0 {
		return d.Name
	}
	names := make([]string, len(d.Parameters))
	for i, parameter := range d.Parameters {
		names[i] = parameter.Name
		switch {
		case parameter.Kind == Labels:
			names[i] = "'label', …"
		case !parameter.Positional && parameter.Kind != Flag:
			names[i] += "="
		}
	}
	return d.Name + "(" + strings.Join(names, ", ") + ")"
}

// A Family is a kind of value.
type Family uint8

// The families.
const (
	Other Family = iota
	Integer
	Decimal
	Float
	Boolean
	Text
	Bytes
	Temporal // a date, a time or both
	Interval
	UUID
	JSON
	Enumeration
	Array
)

// A Parameter is something that may stand in a type's parentheses.
type Parameter struct {
	Name       string
	Kind       ParameterKind
	Positional bool // it may be given without its name
	Help       string

	alias string // what another of SQLAlchemy's dialects calls it
}

// A ParameterKind is the form of a parameter's value.
type ParameterKind uint8

// The kinds of parameter.
const (
	Number  ParameterKind = iota
	Flag                  // name, name=true or name=false
	Word                  // name=word or name='text'
	Labels                // any number of quoted texts
	Element               // another type
)

// Lookup returns the definition with exactly this name, or nil.
func Lookup(name string) *Definition { return byName[name] }

var byName = func() map[string]*Definition {
	index := make(map[string]*Definition, len(Definitions))
	for i := range Definitions {
		index[Definitions[i].Name] = &Definitions[i]
	}
	return index
}()

// dialects is a set of dialects.
type dialects uint8

const (
	pg      dialects = 1 << dialect.PostgreSQL
	my      dialects = 1 << dialect.MySQL
	lite    dialects = 1 << dialect.SQLite
	ms      dialects = 1 << dialect.MSSQL
	generic dialects = 1 << dialect.Generic
	all              = generic | pg | my | lite | ms
)

func (s dialects) contain(d dialect.Dialect) bool { return s&(1<<max(d, dialect.Generic)) != 0 }

// A spelling gives a type's SQL name where it differs from the name in tags. The entry for all
// holds where no other does.
type spelling map[dialects]string

func (d *Definition) sqlName(in dialect.Dialect) string {
	if name, ok := d.spelling[1<<in]; ok {
		return name
	}
	if name, ok := d.spelling[all]; ok {
		return name
	}
	return d.Name
}
