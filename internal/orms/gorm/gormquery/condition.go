package gormquery

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// readCondition follows Statement.BuildCondition.
func (r *reader) readCondition(args []*calls.Value, spread bool, clause sqlnames.Clause) {
	if spread && len(args) == 1 {
		return
	}
	r.Each(args[0], func(v *calls.Value) {
		switch {
		case chain.IsRequestText(v), chain.IsText(v) && (v.Type == nil || v.Type.Name == "string" || v.Kind == calls.Constant && v.Type.Path == ""):
			r.readTextCondition(v, args[1:], spread, clause)
		case (v.Kind == calls.Struct || v.Assigned != nil) && !isClause(v):
			r.readStructCondition(v, args[1:])
		case v.Kind == calls.Unknown && v.Type == nil:
			r.CheckConcatenation(v)
		default:
			for _, part := range append([]*calls.Value{v}, args[1:]...) {
				r.readConditionPart(part, clause)
			}
		}
	})
}

func (r *reader) readTextCondition(v *calls.Value, args []*calls.Value, spread bool, clause sqlnames.Clause) {
	text := chain.TextOf(v)
	if _, err := strconv.Atoi(text.S); err == nil {
		return // a primary key
	}
	isSQL := len(args) == 0 || spread || chain.HasHole(text) || strings.ContainsAny(strings.TrimSpace(text.S), "?@ ")
	switch {
	case isSQL:
		r.SQL(r.expand(v, args, spread, clause), clause)
	case len(args) == 1 && !strings.ContainsAny(text.S, "=<>"):
		r.name(text, clause)
	default:
		r.reportBareColumn(v, text.S, args)
	}
}

func (r *reader) readConditionPart(v *calls.Value, clause sqlnames.Clause) {
	switch {
	case v.Kind == calls.Map:
		for _, entry := range v.Entries {
			r.Each(entry.Key, func(key *calls.Value) { r.name(chain.TextOf(key), clause).Implied = true })
		}
	case v.Kind == calls.Query && v.Use != nil:
		r.readGroup(v.Use)
	case isClause(v) || v.Kind == calls.List:
		for _, item := range chain.Items(v) {
			if isClause(item) {
				r.readClause(item, clause)
			}
		}
	}
}

// readGroup reads a handle of which only the conditions count.
func (r *reader) readGroup(use *calls.Use) {
	branch := r.Branch
	for _, step := range use.Steps {
		if m, args := methodOf(step.Call); m.role == condition && len(args) > 0 {
			if !step.Certain() {
				r.Branch = -1
			}
			r.readCondition(args, step.Spread, sqlnames.Where)
			r.Branch = branch
		}
	}
}

// readStructCondition reads a struct, and the names of the only fields that are to count.
func (r *reader) readStructCondition(v *calls.Value, fields []*calls.Value) {
	model, restricted := r.ModelOf(v), false
	for _, arg := range chain.Items(fields...) {
		restricted = restricted || arg.Kind != calls.Struct
		if _, ok := arg.String(); ok && model == r.model {
			r.field(arg.Text, sqlnames.Where).Ignored = "GORM leaves it out of the condition"
		}
	}
	for _, zero := range chain.Zeros(v, cmp.Or(model, r.model)) {
		if !restricted {
			r.reportZero(zero, "is a condition, so the query does not look at", "write the condition as text or as a map")
		}
	}
}
