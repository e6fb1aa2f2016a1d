package mapped

import (
	"go/types"

	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A progress marks work on something that may lead back to itself.
type progress uint8

const (
	pending progress = iota
	running
	done
)

// A model is a struct on its way to becoming a schema.Model.
type model struct {
	schema.Model
	decl     *structDecl
	home     *fieldDecl // the embedded field that makes it what it is
	options  options    // of the model, then of its abstract structs
	registry *registry
	parent   *model
	level    int  // how many structs lie between it and orm.Base
	distance int  // how many embeddings lead to its parent
	embedded bool // a model uses it as a mixin or a composite

	fields     []*field          // the same as Fields
	byName     map[string]*field // what a Go selector finds, inherited fields aside
	from       *field            // its orm.From
	extends    *model
	extensions []*model

	table   *table // that its columns go to
	columns []*column
	shared  []*column          // as its use_existing_column fields would have declared them
	keys    []foreignKey       // that it declares
	outputs []*column          // of a subquery
	sources sources            // of its rows, with its ancestors'
	own     sources            // without its ancestors'
	joinKey *schema.ForeignKey // that joins it to its parent
	family  *family
	methods []string // that may be hooks, validators or NextVersion, inherited ones too

	classifying, declaring, selecting, joining progress
}

// A field is a schema.Field with what the reader knows of it.
type field struct {
	schema.Field
	*fieldDecl
	owner   *model
	depth   int    // of embedding
	shownAt *field // the embedding that stands for it, if it is not the user's to change
	twice   bool   // two paths of one length lead to it

	resolving progress // of a synonym
	stands    *field   // what a synonym stands for in the end
	link      *link    // of a relationship
	unjoined  bool     // a finding says that its relationship has no key
	disputed  bool     // a finding about it stands for those that would follow
}

// model returns the model of the struct that t is or points to, with its role known, or nil.
func (r *reader) model(t types.Type) *model {
	named, _ := structOf(t)
	if named == nil {
		return nil
	}
	m := r.models[named.Obj()]
	if m == nil {
		decl := r.program.Decl(named.Obj())
		if decl == nil {
			return nil
		}
		m = &model{Model: schema.Model{ORM: schema.Mapped, Decl: decl}, decl: r.structDeclOf(named.Origin())}
		r.models[named.Obj()] = m
		r.classify(m)
	}
	if r.program.Focus != nil && m.Role.HasRows() && !r.program.Focuses(m.Package()) {
		r.leftFocus = true
		return nil // nothing would resolve it
	}
	return m
}

func (m *model) test() bool { return m.Decl.Span.Chunk != nil && m.Decl.Span.Chunk.Test }

func (m *model) pkg() *types.Package { return m.Decl.Object.Pkg() }

// inherits returns the parent whose attributes the model has, or nil.
func (m *model) inherits() *model {
	if m.extends != nil {
		return m.extends
	}
	if m.Inheritance == schema.ConcreteTable {
		return nil
	}
	return m.parent
}

// descendsFrom reports whether m is ancestor or lies below it.
func (m *model) descendsFrom(ancestor *model) bool {
	for ; m != nil; m = m.parent {
		if m == ancestor {
			return true
		}
	}
	return false
}

// lookup returns what a Go name means on a model, or nil.
func (m *model) lookup(name string) *field {
	for ; m != nil; m = m.inherits() {
		if a := m.byName[name]; a != nil {
			return a
		}
		for _, extension := range m.extensions {
			if a := extension.byName[name]; a != nil && a.Kind.Attribute() {
				return a
			}
		}
	}
	return nil
}

// visible returns the attributes that a model has, its ancestors' first.
func (m *model) visible() []*field {
	var line []*model
	for at := m; at != nil; at = at.inherits() {
		line = append(line, at)
	}
	var all []*field
	for i := len(line) - 1; i >= 0; i-- {
		for _, a := range line[i].fields {
			if a.Kind.Attribute() && m.lookup(a.Name) == a {
				all = append(all, a)
			}
		}
	}
	return all
}

// uncertain reports whether the model or an ancestor may have fields that could not be read.
func (m *model) uncertain() bool {
	for ; m != nil; m = m.inherits() {
		if m.Incomplete {
			return true
		}
	}
	return false
}

// span returns the field's name, or for a dependency's field that of the field that embeds it.
func (a *field) span() source.Span {
	if a.shownAt != nil {
		return a.shownAt.span()
	}
	return a.Span()
}

// optionSpan returns an option in the field's own tag. One that a template gives is shown at the
// field's name, since the template may be right for other fields.
func (a *field) optionSpan(name string) source.Span {
	if a.shownAt != nil {
		return a.span()
	}
	return a.Tag.Span(name).Or(a.Span())
}

// blame returns a place in the field, or the embedding that brings the field if it is a mixin's: for
// a mistake that lies in using the mixin here.
func (a *field) blame(own source.Span) source.Span {
	if a.Via != nil {
		return a.Outermost().Span()
	}
	return own
}

// title returns Model.Field.
func (a *field) title() string { return a.owner.Name() + "." + a.Name }
