package bunquery

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// isLoadedApart reports whether Bun reads a relation by a query of its own, and so does not join it.
func isLoadedApart(relation *schema.Field) bool { return relation.Relationship.Collection }

func (r *reader) readRelation(v *calls.Value, args []*calls.Value) {
	fields, whole := r.Path(r.chosen, chain.TextOf(v))
	if !whole {
		r.Doubt(queries.Partial)
	}
	if len(fields) == 0 {
		return
	}
	r.join(fields)
	if isLoadedApart(fields[0]) {
		r.Scope.Preloaded = append(r.Scope.Preloaded, tableOf(fields[0]))
		if r.loadsRows() && r.Branch == 0 {
			r.NeedOwnerKey(fields[0], r.use.Model)
		}
	}
	if len(args) == 0 || !whole {
		return
	}
	callback, last := args[0], fields[len(fields)-1]
	switch {
	case callback.Kind != calls.Function || callback.Use == nil:
		if callback.Kind != calls.Nil && callback.Kind != calls.Struct && !isLoadedApart(last) {
			r.Doubt(queries.Partial)
		}
	case isLoadedApart(last):
		r.Inner(nil, func(b *chain.Builder) { r.readLoading(b, fields, callback.Use) })
	case !slices.ContainsFunc(fields, isLoadedApart):
		r.readJoined(last, callback.Use)
	default: // it is joined to the query that loads an earlier relation, of which only its own columns are sure
		r.Inner(nil, func(b *chain.Builder) {
			b.Doubt(queries.Partial)
			(&reader{Builder: b, use: callback.Use, verb: calls.Select}).readJoined(last, callback.Use)
		})
	}
}

func (r *reader) loadsRows() bool {
	run := r.use.Run
	return run != nil && (run.Method == "Scan" || run.Method == "ScanAndCount") && len(run.Args) == 1
}

func tableOf(relation *schema.Field) *schema.Table {
	if target := relation.Relationship.Target; target != nil {
		return target.Table
	}
	return nil
}

// join puts the tables of a path in scope, up to the first that is loaded apart.
func (r *reader) join(path []*schema.Field) {
	var aliases []string
	for _, relation := range path {
		if isLoadedApart(relation) {
			return
		}
		aliases = append(aliases, bun.RelationAlias(relation))
		r.AddJoined(strings.Join(aliases, "__"), tableOf(relation))
	}
}

// readJoined reads the callback of a joined relation. It chooses the relation's columns, and whatever
// else it does goes to the query around it.
func (r *reader) readJoined(field *schema.Field, callback *calls.Use) {
	if callback.Lost {
		r.Doubt(queries.Partial)
	}
	target := field.Relationship.Target
	branch := r.Branch
	for _, step := range callback.Steps {
		switch m, args := methodOf(step.Call); {
		case len(args) == 0:
		case m.role == relation:
			r.Doubt(queries.Open)
		case m.clause == sqlnames.Select:
			r.Inner(r.Scope, func(b *chain.Builder) {
				b.Add(queries.Source{Name: queries.Quoted(bun.RelationAlias(field)), Table: target.Table, Target: true})
				(&reader{Builder: b, use: callback, model: r.model, chosen: target, verb: calls.Select}).readStep(step, m, args)
				r.Scope.Aliases = append(r.Scope.Aliases, b.Scope.Aliases...)
			})
		default:
			if !step.Certain() {
				r.Branch = -1
			}
			r.readStep(step, m, args)
			r.Branch = branch
		}
	}
}

// readLoading reads the query that loads the last relation of a path.
func (r *reader) readLoading(b *chain.Builder, path []*schema.Field, callback *calls.Use) {
	last := path[len(path)-1]
	target := last.Relationship.Target
	inner := &reader{Builder: b, use: callback, model: target, chosen: target, verb: calls.Select}
	if callback.Lost {
		b.Doubt(queries.Partial)
	}
	inner.readSteps()
	if through := last.Relationship.Secondary; through != nil {
		b.Add(queries.Source{Name: queries.Quoted(bun.TableAlias(through)), Table: through})
	} else if last.Relationship.Direction == schema.OneToMany {
		b.NeedTargetKey(last)
	} else {
		b.Doubt(queries.Open)
	}
	// A longer path joins its tables to this query.
	for _, step := range r.use.Steps {
		if m, args := methodOf(step.Call); m.role == relation && len(args) > 0 {
			b.Branch = step.Branch
			if longer := r.fieldsOf(args[0]); len(longer) > len(path) && slices.Equal(longer[:len(path)], path) {
				inner.join(longer[len(path):])
			} else if longer == nil {
				b.Doubt(queries.Partial)
			}
		}
	}
}

// fieldsOf returns the relations of a path as far as they are known.
func (r *reader) fieldsOf(v *calls.Value) (fields []*schema.Field) {
	path, _ := v.String()
	model := r.chosen
	for name := range strings.SplitSeq(path, ".") {
		if model == nil {
			break
		}
		field, _ := chain.RelationOf(model, name)
		if field == nil {
			break
		}
		fields, model = append(fields, field), field.Relationship.Target
	}
	return fields
}
