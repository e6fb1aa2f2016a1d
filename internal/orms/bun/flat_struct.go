package bun

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
)

// Limits that end runaway embedding. No database takes a table as wide as this.
const (
	maxEmbeddedFields = 4096
	maxEmbeddingDepth = 64
	maxInstances      = 64 // of generic structs within one struct; each is costly to expand
)

// A flatStruct is a struct with its embedded structs flattened, as Bun does for a table.
type flatStruct struct {
	*structDecl
	naming
	goType  types.Type
	decl    *program.TypeDecl // nil for a struct without a name
	version release

	fields  []field     // every field, an embedded struct's after the one that embeds it
	live    []*field    // the columns and relations that Bun keeps, in the table's order
	extends *flatStruct // whose table name it takes
	clashes []finding.Finding

	memo memo.Table // see reuseModels

	depth      int
	open       bool // it is being flattened
	incomplete bool // fields may be missing
	runaway    bool // too-complex has been reported for it or for a struct inside it
	damaged    bool // a tag has a mistake that hides what was meant
}

// naming is what extend hands from one struct to another.
type naming struct {
	typeName  string // capitalized, as m2m looks for it in a junction
	modelName string // in snake case, as keys and polymorphic values are derived from it
	table     string // with its schema; empty when it is derived from modelName
	tableSpan source.Span
	alias     string
}

// tableName returns the name with its schema.
func (n *naming) tableName() string {
	if n.table != "" {
		return n.table
	}
	return declared.Plural(n.modelName)
}

// A field is a fieldDecl at one place in a flatStruct.
type field struct {
	*fieldDecl
	index   int    // in the flatStruct's fields
	via     int    // the index of the field that embeds it, or -1
	column  string // the fieldDecl's name with every prefix
	prefix  string // of the outermost field alone, as the names of unique groups get it
	dropped bool   // it lost a clash of names
	bare    bool   // it takes no further prefix, as an embedded struct's field did before v1.2
}

func (f *field) stored() bool { return f.kind == columnField && !f.scanOnly }

// outermost returns the struct's own field through which f came.
func (s *flatStruct) outermost(f *field) *field {
	for f.via >= 0 {
		f = &s.fields[f.via]
	}
	return f
}

// find returns the field that takes a column's values, also by its alt name. Of several, Bun keeps
// the last that it comes to, and it comes to embedded fields after the struct's own.
func (s *flatStruct) find(name string) *field {
	var found *field
	for _, f := range s.live {
		if f.kind == columnField && (f.column == name || f.alt != "" && f.alt == name) && (found == nil || found.via < 0 || f.via >= 0) {
			found = f
		}
	}
	return found
}

// displaced reports whether other fields have taken all of a column's names. Bun then gives it no type.
func (s *flatStruct) displaced(f *field) bool {
	return s.find(f.column) != f && (f.alt == "" || s.find(f.alt) != f)
}

// byGoName returns the first column or relation with a Go name.
func (s *flatStruct) byGoName(name string) *field {
	return s.first(func(f *field) bool { return f.variable.Name() == name })
}

func (s *flatStruct) first(matches func(*field) bool) *field {
	if i := slices.IndexFunc(s.live, matches); i >= 0 {
		return s.live[i]
	}
	return nil
}

func (s *flatStruct) primaryKey() []*field {
	var key []*field
	for _, f := range s.live {
		if f.primaryKey && f.stored() {
			key = append(key, f)
		}
	}
	return key
}

// certain reports whether a finding may rest on something being absent.
func (s *flatStruct) certain() bool { return !s.incomplete && !s.damaged }

// title names the struct in messages.
func (s *flatStruct) title() string {
	if named, ok := s.goType.(*types.Named); ok {
		return named.Obj().Name()
	}
	return "the struct"
}

// is reports whether s is a struct, or embeds it anonymously at any depth.
func (s *flatStruct) is(t types.Type) bool {
	return types.Identical(s.goType, t) || slices.ContainsFunc(s.fields, func(f field) bool {
		return f.kind == embeddedField && types.Identical(f.holds.goType, t)
	})
}

// path returns the selector of a field: Sender.Postcode.
func (s *flatStruct) path(f *field) string {
	if f.via < 0 {
		return f.variable.Name()
	}
	return s.path(&s.fields[f.via]) + "." + f.variable.Name()
}
