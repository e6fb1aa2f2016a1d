package bun

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/schema"
)

// circumstances are what the rest of the workspace decides about a struct's model.
type circumstances struct {
	role             schema.Role
	frozen           bool
	isJunction       bool
	foreignKeys      bool // its table is created with them
	createdElsewhere bool
	presumed         bool   // only the mixins that it embeds suggest that Bun ever gets it
	notes            string // one a line
}

// A built is a model of an earlier reading, with all that it rests on besides its layout.
type built struct {
	circumstances
	model   *schema.Model
	related []*schema.Model
}

// settle fills in the circumstances of a struct that has its role.
func (r *reader) settle(rec *record) {
	if rec.role = rec.usage.Role; rec.role != schema.RoleModel {
		return
	}
	var notes []string
	rec.foreignKeys, notes = r.creation(rec)
	rec.notes = strings.Join(notes, "\n")
	rec.frozen = rec.usage.Frozen || rec.extends != nil && rec.usage.Borrows
	rec.createdElsewhere = r.createdElsewhere(rec)
	rec.presumed = rec.usage.Doubtful && !rec.usage.Tagged
}

// related returns the structs whose models the relations of rec point into.
func (r *reader) related(rec *record) []*record {
	var records []*record
	for _, k := range rec.links {
		records = append(records, r.recordOf(k.target), k.junction)
		if k.right != nil {
			records = append(records, r.recordOf(k.right.target))
		}
	}
	return slices.DeleteFunc(records, func(other *record) bool { return other == nil })
}

// reuseModels gives each struct the model of an earlier reading, if nothing that it rests on has changed.
func (r *reader) reuseModels() {
	earlier := make([]*built, len(r.records))
	for i, rec := range r.records {
		if b := rec.built.Load(); b != nil && b.circumstances == rec.circumstances {
			earlier[i], rec.model = b, b.model
		}
	}
	var stale []*record
	for i, rec := range r.records {
		if earlier[i] != nil && !slices.EqualFunc(r.related(rec), earlier[i].related, func(other *record, m *schema.Model) bool { return other.model == m }) {
			stale = append(stale, rec)
		}
	}
	if len(stale) == 0 {
		return
	}
	dependents := map[*record][]*record{}
	for _, rec := range r.records {
		for _, other := range r.related(rec) {
			dependents[other] = append(dependents[other], rec)
		}
	}
	for next := 0; next < len(stale); next++ {
		if rec := stale[next]; rec.model != nil {
			rec.model, stale = nil, append(stale, dependents[rec]...)
		}
	}
}

// keepModel offers a finished model to later readings.
func (r *reader) keepModel(rec *record) {
	b := &built{circumstances: rec.circumstances, model: rec.model}
	for _, other := range r.related(rec) {
		b.related = append(b.related, other.model)
	}
	rec.built.Store(b)
}
