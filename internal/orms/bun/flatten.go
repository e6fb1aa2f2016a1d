package bun

import (
	"go/types"
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/source/memo"
)

type flatStructKey struct {
	goType  types.Type
	version release
}

// flatStructOf flattens a struct type.
func (r *reader) flatStructOf(t types.Type, version release) *flatStruct {
	key := flatStructKey{t, version}
	if s := r.flatStructs[key]; s != nil {
		return s
	}
	kept := r.program.MemoTable(homeOf(t))
	if s := memo.Last[*flatStruct](kept, key); s != nil {
		r.flatStructs[key] = s
		return s
	}
	structure, _ := t.Underlying().(*types.Struct)
	s := &flatStruct{structDecl: structDeclOf(r.program, t, structure, version), goType: t, version: version, open: true}
	r.flatStructs[key] = s
	if named, ok := t.(*types.Named); ok {
		name := named.Obj().Name()
		if s.decl = r.program.DeclOfNamed(named); s.decl != nil {
			name = s.decl.Object.Name()
		}
		s.typeName, s.modelName = capitalized(name), snakeCase(name)
		s.alias, s.incomplete = s.modelName, s.decl != nil && s.decl.Broken
	}
	if r.nesting == 0 {
		r.instances = 0
	} else if named, ok := t.(*types.Named); ok && named.TypeArgs().Len() > 0 {
		r.instances++
	}
	r.nesting++
	r.flatten(s)
	r.nesting--
	s.open = false
	if !s.runaway { // else it depends on where the reading began, and its finding has to be made again
		memo.Put(kept, key, s)
	}
	return s
}

func (r *reader) flatten(s *flatStruct) {
	s.fields = make([]field, 0, len(s.fieldDecls))
	var own, embedded []int
	for i := range s.fieldDecls {
		d := &s.fieldDecls[i]
		at := len(s.fields)
		s.fields = append(s.fields, field{fieldDecl: d, index: at, via: -1, column: d.name})
		s.damaged = s.damaged || d.damaged
		switch d.kind {
		case baseModelField:
			s.readBaseModel(d)
		case columnField, relationshipField:
			own = append(own, at)
		case embeddedField, prefixedField:
			if inner := r.embeddedStruct(s, d); inner != nil {
				embedded = s.embed(at, inner, embedded)
			}
		}
	}
	order := append(own, embedded...)
	if len(embedded) > 0 && !s.version.embeddedLast {
		slices.Sort(order)
	}
	s.live = make([]*field, len(order))
	for i, at := range order {
		s.live[i] = &s.fields[at]
	}
	if s.version.lastFieldWins {
		s.keepLast()
	} else if len(embedded) > 0 {
		s.dropAmbiguous()
	}
	s.live = slices.DeleteFunc(s.live, func(f *field) bool { return f.dropped })
}

func (s *flatStruct) readBaseModel(d *fieldDecl) {
	if option := d.tag.Option("table"); option != nil && option.Value.S != "" {
		s.table, s.tableSpan, s.extends = option.Value.S, option.Span, nil
	} else if d.leading.S != "" {
		s.table, s.tableSpan, s.extends = d.leading.S, d.leading.Span(), nil
	}
	if d.has("alias") {
		s.alias = d.tag.ValueOf("alias")
	}
}

// embeddedStruct returns the flatStruct of the struct that d brings in, or nil when there is none to be had.
func (r *reader) embeddedStruct(s *flatStruct, d *fieldDecl) *flatStruct {
	if d.holds.structure() == nil {
		s.incomplete = s.incomplete || d.holds.kind == unknownKind
		return nil
	}
	if s.runaway { // instances of generic structs can double without ever repeating
		s.incomplete = true
		return nil
	}
	var inner *flatStruct
	if r.nesting <= maxEmbeddingDepth && r.instances < maxInstances {
		inner = r.flatStructOf(d.holds.goType, s.version)
	}
	s.runaway = s.runaway || inner != nil && inner.runaway
	var trouble string
	switch {
	case inner != nil && inner.open:
		trouble = "embeds the struct that holds it"
	case inner == nil || inner.depth >= maxEmbeddingDepth:
		trouble = "is embedded too deeply"
	case len(s.fields)+len(inner.fields) > len(s.fieldDecls)+maxEmbeddedFields:
		trouble = "brings in too many fields"
	default:
		return inner
	}
	if !s.runaway {
		r.reportRunaway(d, trouble)
	}
	s.incomplete, s.runaway = true, true
	return nil
}

// embed copies a struct's fields in after the one that embeds it, and adds the live ones to a list.
func (s *flatStruct) embed(at int, inner *flatStruct, live []int) []int {
	d, first := s.fields[at].fieldDecl, len(s.fields)
	for _, f := range inner.fields {
		f.index += first
		if f.via < 0 {
			f.via = at
		} else {
			f.via += first
		}
		if !f.bare {
			f.column, f.prefix = d.name+f.column, d.name
		}
		if s.version.lastFieldWins { // clashes are settled once, in the outermost struct
			f.bare, f.dropped = f.bare || d.kind == embeddedField || s.version.innerPrefixOnly, false
			if f.kind == columnField || f.kind == relationshipField {
				live = append(live, f.index)
			}
		}
		s.fields = append(s.fields, f)
	}
	if !s.version.lastFieldWins {
		for _, f := range inner.live {
			live = append(live, first+f.index)
		}
		s.clashes = append(s.clashes, inner.clashes...)
	}
	s.depth = max(s.depth, inner.depth+1)
	s.incomplete, s.damaged = s.incomplete || inner.incomplete, s.damaged || inner.damaged
	if d.kind == embeddedField && d.has("extend") {
		s.naming, s.extends = inner.naming, inner
	}
	return live
}

// dropAmbiguous settles which embedded fields Bun keeps. The struct's own field takes a name; of
// several embedded ones, however deep, only the sole tagged one survives.
func (s *flatStruct) dropAmbiguous() {
	claims := make(map[string][]*field, len(s.live))
	for _, f := range s.live {
		claims[f.column] = append(claims[f.column], f)
	}
	for i := range s.fields {
		if f := &s.fields[i]; f.kind == skippedField && f.via < 0 { // it hides by Go name, not by column
			claims[f.variable.Name()] = append(claims[f.variable.Name()], f)
		}
	}
	for _, f := range s.live {
		name := f.column
		if s.version.ambiguousUnprefixed {
			name = strings.TrimPrefix(name, f.prefix)
		}
		if rivals := claims[name]; f.via >= 0 && len(rivals) > 1 {
			strong := 0
			for _, rival := range rivals {
				if rival.via < 0 || rival.tagged() {
					strong++
				}
			}
			f.dropped = !f.tagged() || strong != 1
		}
	}
	for _, f := range s.live {
		if rivals := claims[f.column]; len(rivals) > 1 && rivals[0] == f {
			s.reportClash(rivals)
		}
	}
}

// keepLast settles clashes as Bun did before v1.2.
func (s *flatStruct) keepLast() {
	holders := make(map[string]*field, len(s.live))
	for _, f := range s.live {
		if earlier := holders[f.column]; earlier != nil && !earlier.scanOnly {
			earlier.dropped = true
			s.reportClash([]*field{earlier, f})
		}
		holders[f.column] = f
	}
}
