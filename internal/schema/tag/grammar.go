// Package tag reads struct tags, with the place of every byte, against an ORM's table of options.
package tag

import (
	"strings"
	"sync"
)

// A Grammar is one ORM's tag syntax and its table of options. Validation, completion, hover,
// navigation and the reference page all come from it.
type Grammar struct {
	Key       string // of the struct tag: orm, gorm or bun
	Separator string // between options
	FoldCase  bool   // keys match in any letter case
	NameFirst bool   // a first item without a colon is a name, not an option; Split leaves it out

	// Split cuts a tag's value into options exactly as the ORM does. It leaves Spec unset.
	Split func(value Text) ([]Option, *Fault)

	// Advise, when set, explains an option that is not in the table better than a spelling
	// suggestion can: it belongs to an older version, or is a type with no "type:".
	Advise func(Option) (Advice, bool)

	Specs []Spec

	once  sync.Once
	byKey map[string][]*Spec
}

// Advice says what to do with an option that the ORM does not know.
type Advice struct {
	Message     string
	Replacement string // for the whole option; empty when there is no evident one
	Safe        bool
	Keep        bool // the option cannot be rewritten for the user, and removing it would lose what it says
}

// A Spec is one row of an option table. Two rows may share a name if their places differ.
type Spec struct {
	Name     string
	Aliases  []string // other spellings that the ORM accepts
	Places   Place
	Value    ValueKind
	Optional bool     // the value may be left out
	List     bool     // the value is a comma-separated list
	Repeats  bool     // the option may be given more than once
	Choices  []string // all the values of a Choice; suggestions for other kinds
	Parts    []Spec   // the comma-separated key:value parts inside the value, as in GORM's index
	Help     string   // one line

	// Instead says what to write for a value that other ORMs have and this one lacks, by the value in lower case.
	Instead map[string]string
}

// A Place is a set of the kinds of field whose tag may hold an option.
type Place uint32

// The places.
const (
	OnModel        Place = 1 << iota // the embedded field that carries a model's options
	OnRegistry                       // the orm.Base of a registry
	OnTable                          // an embedded orm.Table
	OnJoin                           // an embedded orm.Join or orm.OuterJoin
	OnSelect                         // an embedded orm.Select
	OnColumn                         // a column, a template's Mapped, or another attribute
	OnRelationship                   // a field that holds other models
	OnEmbedded                       // a mixin or an embedded struct
	OnTypeMap                        // _ orm.TypeMap
	OnPrimaryKey                     // _ orm.PrimaryKey
	OnUnique                         // _ orm.Unique
	OnIndex                          // _ orm.Index
	OnCheck                          // _ orm.Check
	OnForeignKey                     // _ orm.ForeignKey

	Anywhere = ^Place(0)
)

// A ValueKind says what follows an option's colon.
type ValueKind uint8

// The kinds of value.
const (
	NoValue      ValueKind = iota
	Bool                   // true or false; none means true
	Int                    // a decimal number
	Choice                 // one of Spec.Choices, in any letter case
	FreeText               // a comment, a literal or a new name
	SQL                    // SQL text
	SQLType                // a type, spelled as the ORM wants it
	OwnField               // a Go field of the model
	TargetField            // a Go field of the relationship's target
	EitherField            // a Go field of either side of the relationship
	TableName              // an existing table
	TableColumn            // [schema.]table.column
	SourceColumn           // a new column's name, or [table.]column of what the struct selects from
	JoinPair               // Bun's own=target, by column; by relation field of the junction for m2m
)

// Find returns the row for a key: the one valid at place if there is one, else any, else nil.
func (g *Grammar) Find(key string, place Place) *Spec {
	g.once.Do(g.index)
	specs, ok := g.byKey[key]
	if !ok && g.FoldCase {
		specs = g.byKey[strings.ToLower(key)]
	}
	for _, spec := range specs {
		if spec.Places&place != 0 {
			return spec
		}
	}
	if len(specs) > 0 {
		return specs[0]
	}
	return nil
}

func (g *Grammar) index() {
	g.byKey = map[string][]*Spec{}
	for i := range g.Specs {
		spec := &g.Specs[i]
		for _, name := range append([]string{spec.Name}, spec.Aliases...) {
			g.byKey[name] = append(g.byKey[name], spec)
			if lower := strings.ToLower(name); g.FoldCase && lower != name {
				g.byKey[lower] = append(g.byKey[lower], spec)
			}
		}
	}
}

// Names lists the options that are valid at a place.
func (g *Grammar) Names(place Place) []string {
	var names []string
	for i := range g.Specs {
		if g.Specs[i].Places&place != 0 {
			names = append(names, g.Specs[i].Name)
		}
	}
	return names
}
