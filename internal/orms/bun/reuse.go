package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/usage"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/memo"
)

// modelContext are what the rest of the workspace decides about a struct's model.
type modelContext struct {
	role             schema.Role
	frozen, copied   bool
	isJunction       bool
	foreignKeys      bool // its table is created with them
	createdElsewhere bool
	presumed         bool   // only the mixins that it embeds suggest that Bun ever gets it
	notes            string // one a line
}

// A cachedModel is a model of an earlier reading, with all that it rests on besides its struct and its context.
type cachedModel struct {
	out     *schema.Model
	related []*schema.Model
}

// settle fills in the context of a struct that has its role.
func (r *reader) settle(m *model) {
	if m.role, m.copied = m.usage.Role, m.usage.Copy; m.role != schema.RoleModel {
		return
	}
	var notes []string
	if m.foreignKeys, notes = r.creation(m); m.copied {
		notes = append(notes, usage.CopyNote)
	}
	m.notes = strings.Join(notes, "\n")
	m.frozen = m.usage.Frozen || m.extends != nil && m.usage.Borrows
	m.createdElsewhere = r.createdElsewhere(m)
	m.presumed = m.usage.Doubtful && !m.usage.Tagged
}

// related returns the structs whose models the relations of m point into.
func (r *reader) related(m *model) []*model {
	var models []*model
	for _, rel := range m.relationships {
		models = append(models, r.modelOf(rel.target), rel.junction)
		if rel.right != nil {
			models = append(models, r.modelOf(rel.right.target))
		}
	}
	return slices.DeleteFunc(models, func(other *model) bool { return other == nil })
}

// reuseModels gives each struct the model of an earlier reading, if nothing that it rests on has changed.
func (r *reader) reuseModels() {
	earlier := make([]*cachedModel, len(r.models))
	for i, m := range r.models {
		if cached := memo.Last[*cachedModel](&m.memo, m.modelContext); cached != nil {
			earlier[i], m.out = cached, cached.out
		}
	}
	var stale []*model
	for i, m := range r.models {
		if earlier[i] != nil &&
			!slices.EqualFunc(r.related(m), earlier[i].related, func(other *model, out *schema.Model) bool { return other.out == out }) {
			stale = append(stale, m)
		}
	}
	if len(stale) == 0 {
		return
	}
	dependents := map[*model][]*model{}
	for _, m := range r.models {
		for _, other := range r.related(m) {
			dependents[other] = append(dependents[other], m)
		}
	}
	for next := 0; next < len(stale); next++ {
		if m := stale[next]; m.out != nil {
			m.out, stale = nil, append(stale, dependents[m]...)
		}
	}
}

// keepModel offers a finished model to later readings.
func (r *reader) keepModel(m *model) {
	cached := &cachedModel{out: m.out}
	for _, other := range r.related(m) {
		cached.related = append(cached.related, other.out)
	}
	memo.Put(&m.memo, m.modelContext, cached)
}
