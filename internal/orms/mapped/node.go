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

// A node is a struct on its way to becoming a schema.Model.
type node struct {
	schema.Model
	layout   *layout
	home     *member // the embedded field that makes it what it is
	options  options // of the model, then of its abstract structs
	registry *registry
	parent   *node
	level    int  // how many structs lie between it and orm.Base
	distance int  // how many embeddings lead to its parent
	embedded bool // a model uses it as a mixin or a composite

	attributes []*attribute          // the same as Fields
	byName     map[string]*attribute // what a Go selector finds, inherited fields aside
	from       *attribute            // its orm.From
	extends    *node
	extensions []*node

	table   *table // that its columns go to
	columns []*column
	shared  []*column          // as its use_existing_column fields would have declared them
	keys    []foreignKey       // that it declares
	outputs []*column          // of a subquery
	sources sources            // of its rows, with its ancestors'
	own     sources            // without its ancestors'
	joinKey *schema.ForeignKey // that joins it to its parent
	family  *family

	classifying, declaring, selecting, joining progress
}

// An attribute is a schema.Field with what the reader knows of it.
type attribute struct {
	schema.Field
	*member
	owner   *node
	depth   int        // of embedding
	shownAt *attribute // the embedding that stands for it, if it is not the user's to change
	twice   bool       // two paths of one length lead to it

	resolving progress   // of a synonym
	stands    *attribute // what a synonym stands for in the end
	link      *link      // of a relationship
	unjoined  bool       // a finding says that its relationship has no key
	disputed  bool       // a finding about it stands for those that would follow
}

// node returns the node of the struct that t is or points to, with its role known, or nil.
func (r *reader) node(t types.Type) *node {
	named, _ := structOf(t)
	if named == nil {
		return nil
	}
	n := r.nodes[named.Obj()]
	if n == nil {
		decl := r.program.Decl(named.Obj())
		if decl == nil {
			return nil
		}
		n = &node{Model: schema.Model{ORM: schema.Mapped, Decl: decl}, layout: r.layoutOf(named.Origin())}
		r.nodes[named.Obj()] = n
		r.classify(n)
	}
	return n
}

func (n *node) test() bool { return n.Decl.Span.Chunk != nil && n.Decl.Span.Chunk.Test }

func (n *node) pkg() *types.Package { return n.Decl.Object.Pkg() }

// inherits returns the parent whose attributes the model has, or nil.
func (n *node) inherits() *node {
	if n.extends != nil {
		return n.extends
	}
	if n.Inheritance == schema.ConcreteTable {
		return nil
	}
	return n.parent
}

// descendsFrom reports whether n is ancestor or lies below it.
func (n *node) descendsFrom(ancestor *node) bool {
	for ; n != nil; n = n.parent {
		if n == ancestor {
			return true
		}
	}
	return false
}

// lookup returns what a Go name means on a model, or nil.
func (n *node) lookup(name string) *attribute {
	for ; n != nil; n = n.inherits() {
		if a := n.byName[name]; a != nil {
			return a
		}
		for _, extension := range n.extensions {
			if a := extension.byName[name]; a != nil && a.Kind.Attribute() {
				return a
			}
		}
	}
	return nil
}

// visible returns the attributes that a model has, its ancestors' first.
func (n *node) visible() []*attribute {
	var line []*node
	for at := n; at != nil; at = at.inherits() {
		line = append(line, at)
	}
	var all []*attribute
	for i := len(line) - 1; i >= 0; i-- {
		for _, a := range line[i].attributes {
			if a.Kind.Attribute() && n.lookup(a.Name) == a {
				all = append(all, a)
			}
		}
	}
	return all
}

// uncertain reports whether the model or an ancestor may have fields that could not be read.
func (n *node) uncertain() bool {
	for ; n != nil; n = n.inherits() {
		if n.Incomplete {
			return true
		}
	}
	return false
}

// span returns the field's name, or for a dependency's field that of the field that embeds it.
func (a *attribute) span() source.Span {
	if a.shownAt != nil {
		return a.shownAt.span()
	}
	return a.Span()
}

// optionSpan returns an option in the field's own tag. One that a template gives is shown at the
// field's name, since the template may be right for other fields.
func (a *attribute) optionSpan(name string) source.Span {
	if a.shownAt != nil {
		return a.span()
	}
	return a.Tag.Span(name).Or(a.Span())
}

// blame returns a place in the field, or the embedding that brings the field if it is a mixin's: for
// a mistake that lies in using the mixin here.
func (a *attribute) blame(own source.Span) source.Span {
	if a.Via != nil {
		return a.Outermost().Span()
	}
	return own
}

// title returns Model.Field.
func (a *attribute) title() string { return a.owner.Name() + "." + a.Name }
