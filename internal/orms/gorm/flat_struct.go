package gorm

import (
	"go/types"
	"slices"
	"strings"

	gormschema "gorm.io/gorm/schema"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/source/finding"
)

// Limits on embedding, which no real model comes near.
const (
	maxDepth  = 32
	maxFields = 2500
)

// A field is a declaration at its place in one struct, perhaps through embedding.
type field struct {
	*fieldDecl
	settings settings // with those of its Valuer and of the fields that embed it
	column   string   // empty when it has none

	primaryKey, autoIncrement, hasDefault bool

	position int         // in the outermost flatStruct's all
	depth    int         // of embedding
	path     string      // the names of the fields that embed it, each followed by a dot
	via      *field      // the nearest of those
	owner    *flatStruct // the outermost embedded struct that holds it; kept only if that may have relations, which alone ask
}

// A flatStruct is a struct with its embedded structs spread out, its column names and its key.
type flatStruct struct {
	name    string
	decl    *program.TypeDecl // nil for a struct with no name
	all     []*field          // with the embedding and the unexported ones
	fields  []*field          // those that GORM keeps
	columns []string

	embedded []embedding // by its own fields

	byColumn, byName map[string]*field
	keys             []*field
	mainKey          *field // the one that GORM fills after an insert; may be nil

	namer      gormschema.NamingStrategy
	release    release
	incomplete bool
	findings   []finding.Finding // hold only in a model
}

// An embedding is a struct that another embeds.
type embedding struct {
	name    *types.TypeName
	skipped bool // it is unexported, so GORM passes over it
}

type flatStructKey struct {
	name        *types.TypeName
	noLowerCase bool
	release     release
}

// flatStructOf returns the flatStruct of a defined struct type.
func flatStructOf(prog *program.Program, name *types.TypeName, noLowerCase bool, r release) *flatStruct {
	return program.MemoOf(prog, name, flatStructKey{name, noLowerCase, r}, func() *flatStruct {
		fl := &flattener{prog: prog, release: r, namer: gormschema.NamingStrategy{NoLowerCase: noLowerCase}, counts: map[*types.Struct]int{}}
		s := fl.build(name.Type())
		s.name, s.decl = name.Name(), prog.Decl(name) // an instance has its own
		s.incomplete, s.findings = fl.incomplete, fl.findings
		return s
	})
}

// settle names the columns, gives each to one field, and finds the key.
func (s *flatStruct) settle() {
	for i, f := range s.all {
		f.position = i
	}
	s.byColumn, s.byName = make(map[string]*field, len(s.fields)), make(map[string]*field, len(s.fields))
	for _, f := range s.fields {
		if f.column == "" && (f.initial.dataType != "" || f.mayBeColumn()) {
			f.column = s.namer.ColumnName("", f.name())
		}
		if f.column != "" {
			s.claim(f)
		}
		if other := s.byName[f.name()]; other == nil || other.settings.get("-") == "-" {
			s.byName[f.name()] = f
		}
	}
	s.findMainKey()
	if key := s.mainKey; key != nil && isInteger(key.initial.portable) && !key.settings.has("AUTOINCREMENT") {
		key.autoIncrement, key.hasDefault = true, true
	}
}

// claim gives f its column, unless a field that is no deeper has it.
func (s *flatStruct) claim(f *field) {
	holder := s.byColumn[f.column]
	if holder == nil {
		s.columns = append(s.columns, f.column)
	} else if !f.permitted() || f.depth >= holder.depth {
		return
	}
	s.byColumn[f.column], s.byName[f.name()] = f, f
	s.keys = slices.DeleteFunc(s.keys, func(key *field) bool { return key == holder })
	if f.primaryKey {
		s.keys = append(s.keys, f)
	}
}

func (s *flatStruct) findMainKey() {
	id := s.lookup("id")
	if id == nil {
		id = s.lookup("ID")
	}
	if id != nil && len(s.keys) == 0 {
		id.primaryKey, s.keys = true, []*field{id}
	}
	switch numbered := slices.IndexFunc(s.keys, func(key *field) bool { return key.autoIncrement }); {
	case id != nil && id.primaryKey:
		s.mainKey = id
	case len(s.keys) == 1:
		s.mainKey = s.keys[0]
	case numbered >= 0 && s.release.has(numberedMainKey):
		s.mainKey = s.keys[numbered]
	}
}

// lookup finds a field by its column, by its Go name, or by the column that such a name would get.
func (s *flatStruct) lookup(name string) *field {
	if f := s.byColumn[name]; f != nil {
		return f
	}
	if f := s.byName[name]; f != nil || !s.release.has(lookupByNamer) {
		return f
	}
	return s.byColumn[s.namer.ColumnName("", name)]
}

// lookupBeside finds a field by name in the embedded structs along a path, innermost first.
func (s *flatStruct) lookupBeside(path, name string) *field {
	for ; path != "" && s.release.has(keysBeside); path = path[:strings.LastIndexByte(path[:len(path)-1], '.')+1] {
		for _, f := range s.fields {
			own := f.path
			if f.owner == s {
				_, own, _ = strings.Cut(own, ".")
			}
			if own == path && f.name() == name {
				return f
			}
		}
	}
	return nil
}

// holds reports whether f is the field whose value its column stores.
func (s *flatStruct) holds(f *field) bool { return f.column != "" && s.byColumn[f.column] == f }

// soleKey reports whether f is the whole primary key.
func (s *flatStruct) soleKey(f *field) bool { return len(s.keys) == 1 && s.keys[0] == f }

// columnFields returns the Go names of the fields that have a column.
func (s *flatStruct) columnFields() []string {
	names := make([]string, len(s.columns))
	for i, column := range s.columns {
		names[i] = s.byColumn[column].name()
	}
	return names
}
