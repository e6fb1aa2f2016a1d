package gormquery

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

func (r *reader) readJoin(v *calls.Value, args []*calls.Value, spread bool) {
	switch text := chain.TextOf(v); {
	case v.Kind == calls.Result && v.Name == "As" && len(v.Parts) == 1 && v.Receiver != nil:
		r.readJoinTarget(v.Receiver, v.Parts[0], args)
	case r.steps[0].Method == "G":
		r.readJoinTarget(v, v.Field("Table"), args)
	case chain.IsPath(text.S) && !chain.HasHole(text):
		r.joinPath(text, nil, args)
	default:
		r.SQL(r.expand(v, args, spread, sqlnames.From), sqlnames.From)
	}
}

// readJoinTarget reads the first argument of Joins in the generic API.
func (r *reader) readJoinTarget(v, alias *calls.Value, args []*calls.Value) {
	path := v.Field("Association")
	if v.Kind == calls.Result && len(v.Parts) == 1 && (v.Calls(clausePath, "Has") || v.Name == "Association") {
		path = v.Parts[0]
	}
	if path == nil || v.Field("Subquery") != nil {
		r.Doubt(queries.Open)
		return
	}
	r.joinPath(chain.TextOf(path), alias, args)
}

// joinPath joins the tables of relations, and reads the handle or the callback that narrows the last.
func (r *reader) joinPath(path calls.Text, alias *calls.Value, args []*calls.Value) {
	fields, whole := r.Path(r.model, path)
	if !whole {
		r.Doubt(queries.Open)
		return
	}
	var names []string
	var joined *queries.Source
	for i, field := range fields {
		names = append(names, field.Name)
		name := strings.Join(names, "__")
		if alias != nil && i == len(fields)-1 {
			if name, whole = alias.String(); !whole {
				r.Doubt(queries.Open)
			}
		}
		joined = r.AddJoined(name, field.Relationship.Target.Table)
	}
	if len(args) != 1 || args[0].Use == nil {
		return
	}
	r.Inner(r.Scope, func(b *chain.Builder) {
		b.Add(queries.Source{Name: joined.Name, Table: joined.Table, Target: true})
		// Its condition sees the tables before it as well.
		b.Scope.Sources = append(b.Scope.Sources, slices.DeleteFunc(slices.Clone(r.Scope.Sources), func(s *queries.Source) bool {
			return s.Name == joined.Name || s.Opaque()
		})...)
		inner := &reader{Builder: b, model: fields[len(fields)-1].Relationship.Target}
		inner.readGroup(args[0].Use)
		for _, step := range args[0].Use.Steps {
			if role := roleOf(step.Call); role == selection || role == omission {
				for _, item := range chain.Items(step.Args...) {
					inner.readChoice(chain.TextOf(item)).Ignored = "GORM passes over it"
				}
			}
		}
	})
}

func (r *reader) readPreload(v *calls.Value, args []*calls.Value, spread bool) {
	fields, whole := r.Path(r.model, chain.TextOf(v))
	if len(fields) > 0 && r.loadsRows() && !r.Doubtful && (r.Branch == 0 || r.selectsAlways()) && !r.joins(fields[0]) {
		r.NeedOwnerKey(fields[0], r.destination())
	}
	if !whole {
		return
	}
	relation := fields[len(fields)-1]
	target := relation.Relationship.Target
	r.Scope.Preloaded = append(r.Scope.Preloaded, target.Table)
	if len(args) == 0 || args[0].Kind == calls.Nil {
		return
	}
	r.Inner(nil, func(b *chain.Builder) {
		inner := &reader{Builder: b, model: target}
		var conditions []*calls.Value
		for _, arg := range args {
			switch {
			case arg.Use != nil && arg.Kind == calls.Function:
				if inner.steps = append(inner.steps, arg.Use.Steps...); arg.Use.Lost {
					b.Doubt(queries.Partial)
				}
			case arg.Kind == calls.Function:
				b.Doubt(queries.Partial)
			default:
				conditions = append(conditions, arg)
			}
		}
		inner.readTables()
		inner.readSteps()
		if len(conditions) > 0 {
			inner.readCondition(conditions, spread, sqlnames.Where)
		}
		b.NeedTargetKey(relation)
		for _, next := range r.preloadedAfter(v, target) {
			b.NeedOwnerKey(next, nil)
		}
	})
}

// preloadedAfter returns the relations of a model that the statement always preloads by a longer path than v.
func (r *reader) preloadedAfter(v *calls.Value, model *schema.Model) (next []*schema.Field) {
	start, _ := v.String()
	for _, step := range r.steps {
		if roleOf(step.Call) != preload || len(step.Args) == 0 || !step.Certain() || step.After {
			continue
		}
		path, _ := step.Args[0].String()
		if rest, longer := strings.CutPrefix(path, start+"."); longer {
			name, _, _ := strings.Cut(rest, ".")
			if field, _ := chain.RelationOf(model, name); field != nil && field.Relationship != nil {
				next = append(next, field)
			}
		}
	}
	return next
}

// destination returns what takes the rows, or nil where GORM makes that itself.
func (r *reader) destination() *calls.Value {
	if r.use == nil {
		return nil
	}
	return r.use.Destination
}

// loadsRows reports whether the statement fills models, whose relations can be preloaded.
func (r *reader) loadsRows() bool {
	return r.use == nil || r.use.Run != nil && (roleOf(r.use.Run) == load || r.use.Run.Method == "FindInBatches")
}

func (r *reader) selectsAlways() bool {
	step := r.last("Select", "Omit")
	return step != nil && (step.Certain() || step.Branch == r.Branch)
}

// joins reports whether a relation may be joined, in which case it is not loaded by its key.
func (r *reader) joins(relation *schema.Field) bool {
	for _, step := range r.steps {
		if roleOf(step.Call) == join && strings.Contains(step.Span.Text(), `"`+relation.Name) {
			return true
		}
	}
	return false
}

// readAssociation puts the tables of a relation in scope, in place of the model's.
func (r *reader) readAssociation(step *calls.Step) {
	fields, whole := r.Path(r.model, chain.TextOf(step.Args[0]))
	if r.model = nil; !whole || r.use.Run == nil || r.use.Run.Method != "Find" && r.use.Run.Method != "Count" || r.last("Table") != nil {
		r.Doubt(queries.Open)
		r.Doubtful = true
		return
	}
	relation := fields[len(fields)-1].Relationship
	r.model = relation.Target
	r.addModel(r.model)
	if relation.Secondary != nil {
		r.Add(queries.Source{Name: queries.Quoted(relation.Secondary.Name), Table: relation.Secondary})
	} else if relation.Direction == schema.Unresolved {
		r.Doubt(queries.Open)
	}
}
