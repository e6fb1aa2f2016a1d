package orm

import (
	"fmt"
	"slices"
	"strings"

	"github.com/ormls/ormls/orm/mapping"
)

// A relationship leads from the model that declares it to a target.
type relationship struct {
	*mapping.Relationship
	name          string
	index         int
	kind          fieldKind
	owner, target *mapper
	back          *relationship
	key           *foreignKey // nil when it is many-to-many or cannot be written
	reversed      bool        // many-to-many: its changes are recorded as those of back

	join, secondaryJoin template
}

func (r *relationship) is(options mapping.Options) bool { return r.Options&options != 0 }
func (r *relationship) isEager() bool                   { return r.is(mapping.LoadJoined | mapping.LoadSelectIn) }

// isPlain reports whether equal keys are all that makes an object a member.
func (r *relationship) isPlain() bool { return r.Join == "" && r.SecondaryJoin == "" }

// follows reports whether a change that is made through another relationship over the same key shows in r.
func (r *relationship) follows(via *relationship) bool {
	return r.isPlain() || via != nil && (r == via || r == via.back)
}

func (r *relationship) errorf(format string, arguments ...any) error {
	return r.owner.fieldError(r.name, fmt.Errorf(format, arguments...))
}

// A foreignKey is the columns by which a child refers to a parent, with the relationships that write them.
type foreignKey struct {
	pairs       []mapping.Pair  // the child's column, and the parent's
	references  []*relationship // of the child
	collections []*relationship // of the parent; one-to-one too
	postUpdate  bool
}

const (
	childSide  = 0
	parentSide = 1
)

// name returns one of its relationships, for messages.
func (k *foreignKey) name() string {
	r := slices.Concat(k.references, k.collections)[0]
	return r.owner.name + "." + r.name
}

func (c *catalog) linkRelationships(m *mapper) error {
	for _, r := range m.relationships {
		if r.owner != m {
			continue
		}
		if r.join = parseTemplate(r.Join); r.Join == "" && r.Secondary == "" {
			r.join = equalities(r.Pairs, columnPiece, '>')
		} else if r.Join == "" {
			r.join = equalities(r.Pairs, columnPiece, '~')
		}
		if r.secondaryJoin = parseTemplate(r.SecondaryJoin); r.SecondaryJoin == "" {
			r.secondaryJoin = equalities(r.SecondaryPairs, '>', '~')
		}
		if back := r.target.related[r.Back]; back != nil && !r.is(mapping.ViewOnly) && !back.is(mapping.ViewOnly) {
			r.back, r.reversed = back, back.back == r && back != r
		}
		for _, column := range slices.Concat(m.columnsOf(r.Pairs, 0), r.target.columnsOf(r.Pairs, 1), r.target.columnsOf(r.SecondaryPairs, 0)) {
			column.joins = true
		}
		if r.Direction != mapping.ManyToMany && !r.is(mapping.ViewOnly) && len(r.Pairs) > 0 {
			c.shareKey(r)
		}
	}
	return nil
}

// shareKey gives a relationship the foreignKey of all those that write its columns.
func (c *catalog) shareKey(r *relationship) {
	pairs := slices.Clone(r.Pairs)
	if r.Direction == mapping.OneToMany {
		for i, pair := range pairs {
			pairs[i] = mapping.Pair{pair[1], pair[0]}
		}
	}
	slices.SortFunc(pairs, func(a, b mapping.Pair) int { return strings.Compare(a[0], b[0]) })
	id := r.owner.registryOf() + fmt.Sprintf("%q", pairs)
	if r.back != nil && r.back.key != nil {
		r.key = r.back.key
	} else if r.key = c.foreignKeys[id]; r.key == nil {
		r.key = &foreignKey{pairs: pairs}
		c.foreignKeys[id] = r.key
	}
	r.key.postUpdate = r.key.postUpdate || r.is(mapping.PostUpdate)
	if r.Direction == mapping.ManyToOne {
		r.key.references = append(r.key.references, r)
	} else {
		r.key.collections = append(r.key.collections, r)
	}
}

// registryOf returns the name of the model's registry, within which a table's name is its own.
func (m *mapper) registryOf() string {
	for m.parent != nil {
		m = m.parent
	}
	return m.Registry
}

// linkKeys tells the children of a model's relationships which keys they hold.
func (c *catalog) linkKeys(m *mapper) error {
	for _, r := range m.relationships {
		if r.owner != m || r.key == nil {
			continue
		}
		holder := r.target
		if r.Direction == mapping.ManyToOne {
			holder = m
		}
		for _, child := range append([]*mapper{holder}, holder.descendants(true)...) {
			if child.columnsOf(r.key.pairs, childSide) != nil {
				child.foreignKeys = union(child.foreignKeys, []*foreignKey{r.key})
			}
		}
	}
	return nil
}
