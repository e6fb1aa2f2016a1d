package bun

import (
	"go/types"
	"slices"
	"sync/atomic"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/orms/declared"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

// Limits that end runaway embedding. No database takes a table as wide as this.
const (
	maxEmbeddedFields = 4096
	maxEmbeddingDepth = 64
	maxInstances      = 64 // of generic structs within one struct; each is costly to expand
)

// A layout is a struct with its embedded structs flattened, as Bun does for a table.
type layout struct {
	*declaration
	naming
	goType  types.Type
	decl    *program.TypeDecl // nil for a struct without a name
	version release

	entries []entry  // every field, an embedded struct's after the one that embeds it
	live    []*entry // the columns and relations that Bun keeps, in the table's order
	extends *layout  // whose table name it takes
	clashes []finding.Finding

	built atomic.Pointer[built]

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

// An entry is a member at one place in a layout.
type entry struct {
	*member
	index   int    // in the layout's entries
	via     int    // the index of the entry that embeds it, or -1
	column  string // the member's name with every prefix
	prefix  string // of the outermost field alone, as the names of unique groups get it
	dropped bool   // it lost a clash of names
	bare    bool   // it takes no further prefix, as an embedded struct's field did before v1.2
}

func (e *entry) stored() bool { return e.kind == column && !e.ScanOnly }

type layoutKey struct {
	goType  types.Type
	version release
}

// layoutOf flattens a struct type.
func (r *reader) layoutOf(t types.Type, version release) *layout {
	key := layoutKey{t, version}
	if l := r.layouts[key]; l != nil {
		return l
	}
	kept := program.Memo(homeOf(r.program, t), key, func() *atomic.Pointer[layout] { return new(atomic.Pointer[layout]) })
	if l := kept.Load(); l != nil {
		r.layouts[key] = l
		return l
	}
	structure, _ := t.Underlying().(*types.Struct)
	l := &layout{declaration: declarationOf(r.program, t, structure, version), goType: t, version: version, open: true}
	r.layouts[key] = l
	if named, ok := t.(*types.Named); ok {
		l.typeName, l.modelName = capitalized(named.Obj().Name()), snakeCase(named.Obj().Name())
		l.decl = r.program.Decl(named.Obj())
		l.alias, l.incomplete = l.modelName, l.decl != nil && l.decl.Broken
	}
	if r.nesting == 0 {
		r.instances = 0
	} else if named, ok := t.(*types.Named); ok && named.TypeArgs().Len() > 0 {
		r.instances++
	}
	r.nesting++
	r.flatten(l)
	r.nesting--
	l.open = false
	if !l.runaway { // else it depends on where the reading began, and its finding has to be made again
		kept.Store(l)
	}
	return l
}

func (r *reader) flatten(l *layout) {
	l.entries = make([]entry, 0, len(l.members))
	var own, embedded []int
	for i := range l.members {
		m := &l.members[i]
		at := len(l.entries)
		l.entries = append(l.entries, entry{member: m, index: at, via: -1, column: m.name})
		l.damaged = l.damaged || m.Damaged
		switch m.kind {
		case baseModel:
			l.readBaseModel(m)
		case column, relation:
			own = append(own, at)
		case anonymous, prefixed:
			if inner := r.embeddedLayout(l, m); inner != nil {
				embedded = l.embed(at, inner, embedded)
			}
		}
	}
	order := append(own, embedded...)
	if len(embedded) > 0 && !l.version.embeddedLast {
		slices.Sort(order)
	}
	l.live = make([]*entry, len(order))
	for i, at := range order {
		l.live[i] = &l.entries[at]
	}
	if l.version.lastFieldWins {
		l.keepLast()
	} else if len(embedded) > 0 {
		l.dropAmbiguous()
	}
	l.live = slices.DeleteFunc(l.live, func(e *entry) bool { return e.dropped })
}

func (l *layout) readBaseModel(m *member) {
	if option := m.tag.Option("table"); option != nil && option.Value.S != "" {
		l.table, l.tableSpan, l.extends = option.Value.S, option.Span, nil
	} else if m.leading.S != "" {
		l.table, l.tableSpan, l.extends = m.leading.S, m.leading.Span(), nil
	}
	if m.has("alias") {
		l.alias = m.text("alias")
	}
}

// embeddedLayout returns the layout of the struct that m brings in, or nil when there is none to be had.
func (r *reader) embeddedLayout(l *layout, m *member) *layout {
	if m.Value.structure() == nil {
		l.incomplete = l.incomplete || m.Value.Kind == Unknown
		return nil
	}
	if l.runaway { // instances of generic structs can double without ever repeating
		l.incomplete = true
		return nil
	}
	var inner *layout
	if r.nesting <= maxEmbeddingDepth && r.instances < maxInstances {
		inner = r.layoutOf(m.Value.Type, l.version)
	}
	l.runaway = l.runaway || inner != nil && inner.runaway
	var trouble string
	switch {
	case inner != nil && inner.open:
		trouble = "embeds the struct that holds it"
	case inner == nil || inner.depth >= maxEmbeddingDepth:
		trouble = "is embedded too deeply"
	case len(l.entries)+len(inner.entries) > len(l.members)+maxEmbeddedFields:
		trouble = "brings in too many fields"
	default:
		return inner
	}
	if !l.runaway {
		r.report(finding.Warningf(finding.TooComplex, m.syntax.Name, "%s %s, so its fields are not read", m.variable.Name(), trouble))
	}
	l.incomplete, l.runaway = true, true
	return nil
}

// embed copies a struct's entries in after the one that embeds it, and adds the live ones to a list.
func (l *layout) embed(at int, inner *layout, live []int) []int {
	m, first := l.entries[at].member, len(l.entries)
	for _, e := range inner.entries {
		e.index += first
		if e.via < 0 {
			e.via = at
		} else {
			e.via += first
		}
		if !e.bare {
			e.column, e.prefix = m.name+e.column, m.name
		}
		if l.version.lastFieldWins { // clashes are settled once, in the outermost struct
			e.bare, e.dropped = e.bare || m.kind == anonymous, false
			if e.kind == column || e.kind == relation {
				live = append(live, e.index)
			}
		}
		l.entries = append(l.entries, e)
	}
	if !l.version.lastFieldWins {
		for _, e := range inner.live {
			live = append(live, first+e.index)
		}
		l.clashes = append(l.clashes, inner.clashes...)
	}
	l.depth = max(l.depth, inner.depth+1)
	l.incomplete, l.damaged = l.incomplete || inner.incomplete, l.damaged || inner.damaged
	if m.kind == anonymous && m.has("extend") {
		l.naming, l.extends = inner.naming, inner
	}
	return live
}

// outermost returns the struct's own field through which e came.
func (l *layout) outermost(e *entry) *entry {
	for e.via >= 0 {
		e = &l.entries[e.via]
	}
	return e
}

// find returns the field that takes a column's values, also by its alt name. Of several, Bun keeps
// the last that it comes to, and it comes to embedded fields after the struct's own.
func (l *layout) find(name string) *entry {
	var found *entry
	for _, e := range l.live {
		if e.kind == column && (e.column == name || e.alt != "" && e.alt == name) && (found == nil || found.via < 0 || e.via >= 0) {
			found = e
		}
	}
	return found
}

// displaced reports whether other fields have taken all of a column's names. Bun then gives it no type.
func (l *layout) displaced(e *entry) bool {
	return l.find(e.column) != e && (e.alt == "" || l.find(e.alt) != e)
}

// field returns the first column or relation with a Go name.
func (l *layout) field(name string) *entry {
	return l.first(func(e *entry) bool { return e.variable.Name() == name })
}

func (l *layout) first(matches func(*entry) bool) *entry {
	if i := slices.IndexFunc(l.live, matches); i >= 0 {
		return l.live[i]
	}
	return nil
}

func (l *layout) primaryKey() []*entry {
	var key []*entry
	for _, e := range l.live {
		if e.PrimaryKey && e.stored() {
			key = append(key, e)
		}
	}
	return key
}

// certain reports whether a finding may rest on something being absent.
func (l *layout) certain() bool { return !l.incomplete && !l.damaged }

// title names the struct in messages.
func (l *layout) title() string {
	if named, ok := l.goType.(*types.Named); ok {
		return named.Obj().Name()
	}
	return "the struct"
}

// is reports whether l is a struct, or embeds it anonymously at any depth.
func (l *layout) is(t types.Type) bool {
	return types.Identical(l.goType, t) || slices.ContainsFunc(l.entries, func(e entry) bool {
		return e.kind == anonymous && types.Identical(e.Value.Type, t)
	})
}
