// Package bunquery reads the strings of Bun's queries as Bun does, and checks the use of its methods.
package bunquery

import (
	"slices"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/orms/bun"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/orms/chain"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// A reader reads the steps of one statement.
type reader struct {
	*chain.Builder
	use   *calls.Use
	model *schema.Model // it may be nil
	verb  calls.Verb

	// chosen is the model whose columns Column names: model, but in the callback of a joined relation.
	chosen *schema.Model
}

// Read adds what a use names to a query.
func Read(b *chain.Builder, use *calls.Use) {
	if use.Verb >= calls.CreateTable {
		readDefinition(b, use)
		return
	}
	if use.Run == nil {
		b.Doubt(queries.Partial)
	}
	r := read(b, use)
	b.CheckIneffective(use, func(call *calls.Call) (chain.Effect, string) {
		m, _ := methodOf(call)
		return m.effect, call.Method
	})
	r.readMapKeys()
	r.checkModel()
	r.checkZeros()
	r.checkCondition()
}

// read reads a query or a subquery.
func read(b *chain.Builder, use *calls.Use) *reader {
	model := b.ModelOf(use.Model)
	r := &reader{Builder: b, use: use, model: model, chosen: model, verb: use.Verb}
	b.DoubtHandle(use)
	if use.Verb == calls.Save || use.Last("WithQuery") != nil || use.Model == nil && !use.Complete() && use.Verb != calls.Raw {
		b.Doubt(queries.Open)
	}
	r.readSteps()
	return r
}

func (r *reader) table() *schema.Table {
	if r.model == nil {
		return nil
	}
	return r.model.Table
}

func (r *reader) readSteps() {
	for _, step := range r.use.Steps {
		if m, args := methodOf(step.Call); m.role == common && len(args) > 0 {
			name, known := args[0].String()
			if r.Common = append(r.Common, name); !known {
				r.Doubt(queries.Open)
			}
		}
	}
	r.addModel()
	// Tables first, since an INSERT writes the first of them and ON CONFLICT refers to it.
	for _, isTable := range []bool{true, false} {
		for _, step := range r.use.Steps {
			r.InJoin = strings.HasPrefix(step.Method, "JoinOn")
			if m, args := methodOf(step.Call); (m.clause == sqlnames.From || r.InJoin) == isTable && len(args) > 0 {
				doubtful := r.Doubtful
				r.Branch, r.Doubtful = step.Branch, doubtful || r.dropped(step, m)
				r.readStep(step, m, args)
				r.Doubtful = doubtful
			}
		}
		if isTable {
			r.markTarget()
		}
	}
}

// dropped reports whether Bun may leave a step out of the statement.
func (r *reader) dropped(step calls.Step, m method) bool {
	counts := r.use.Run != nil && r.use.Run.Method == "Count" && r.use.Last("Group", "GroupExpr", "Distinct", "DistinctOn") == nil
	return step.After || counts && (m.clause == sqlnames.Order || m.clause == sqlnames.Select)
}

// addModel puts the table of the model in scope.
func (r *reader) addModel() {
	if step := r.use.Last("ModelTableExpr"); step != nil && len(step.Args) > 0 {
		r.Either = !step.Certain()
		r.Each(step.Args[0], func(v *calls.Value) {
			if text := r.expand(v, step.Args[1:], step.Spread); text.S != "" {
				r.SQL(text, sqlnames.From)
			}
		})
		if r.Either = false; step.Certain() {
			return
		}
	}
	table := r.table()
	switch {
	case table != nil:
		s := queries.Source{Name: queries.Quoted(bun.TableAlias(table)), Table: table, Approximate: r.model.Tag.Option("select") != nil}
		if r.verb != calls.Select {
			s.Bare = table.Name
		}
		if r.verb == calls.Insert && r.use.Last("On") == nil {
			s.Name = queries.Quoted(table.Name)
		}
		if s.Approximate = s.Approximate || queries.Has(r.Common, table.Name); r.use.Last("Bulk") != nil {
			defer r.Add(queries.Source{Name: queries.Word{Text: "_data"}, Table: table, Doubtful: true})
		}
		r.Add(s)
	case r.use.Model != nil && r.use.Model.Type.Element().Form() != code.Map && r.use.Model.Type.Element().Form() != code.Basic:
		r.Add(queries.Source{})
	}
}

func (r *reader) markTarget() {
	if len(r.Scope.Sources) == 0 && r.verb != calls.Raw && r.verb != calls.Select {
		r.Add(queries.Source{})
	}
	for i, s := range r.Scope.Sources {
		s.Target = i == 0 || s.Doubtful || s.Branch != 0
	}
}

func (r *reader) readStep(step calls.Step, m method, args []*calls.Value) {
	switch m.role {
	case expression:
		r.Each(args[0], func(v *calls.Value) { r.readExpression(step.Call, v, args[1:], m.clause) })
	case assignment:
		r.Each(args[0], func(v *calls.Value) {
			if step.Method == "SetColumn" { // which quotes nothing
				r.SQL(chain.Join(r.expand(v, nil, false), chain.Plain(" = ?")), m.clause)
			} else {
				r.column(v, m.clause).Target = true
			}
		})
		if len(args) > 1 {
			r.SQL(r.expand(args[1], args[2:], step.Spread), sqlnames.Where)
		}
	case orderBy:
		r.Each(args[0], func(v *calls.Value) { r.name(chain.TextOf(v), m.clause, "OrderExpr") })
	case relation:
		r.Each(args[0], func(v *calls.Value) { r.readRelation(v, args[1:]) })
	case common, arm:
		r.readSubquery(args[len(args)-1], r.Scope.Outer)
	case run:
		r.checkDestinations(step.Call, args)
	case other:
	default:
		for _, item := range chain.Items(args...) {
			r.readName(item, m)
		}
	}
}

func (r *reader) readExpression(call *calls.Call, v *calls.Value, args []*calls.Value, clause sqlnames.Clause) {
	text := r.expand(v, args, call.Spread)
	switch {
	case call.Method == "ColumnExpr" && r.verb == calls.Select:
		r.Selects(v)
	case call.Method == "On" && r.verb == calls.Save:
		clause = sqlnames.Where
	case call.Method == "On" && len(r.Scope.Sources) > 0:
		own := r.Scope.Sources[0]
		r.Add(queries.Source{Name: queries.Word{Text: "excluded"}, Table: own.Table, Approximate: own.Approximate, Pseudo: true})
	case call.Method == "For", call.Method == "Returning" && strings.EqualFold(text.S, "null"):
		return
	}
	r.SQL(text, clause)
}

// readMapKeys reads the columns that a map gives an INSERT or an UPDATE.
func (r *reader) readMapKeys() {
	if v := r.use.Model; v != nil && v.Kind == calls.Map && (r.verb == calls.Insert || r.verb == calls.Update) {
		for _, entry := range v.Entries {
			r.Each(entry.Key, func(key *calls.Value) {
				name := r.Name(chain.TextOf(key), sqlnames.Set)
				name.Target, name.Lenient = true, v.Changed
			})
		}
	}
}

// readName reads one argument of a method that takes any number of names.
func (r *reader) readName(v *calls.Value, m method) {
	switch text := chain.TextOf(v); m.role {
	case tables:
		r.SQL(chain.Identifier(text), sqlnames.From)
	case names:
		r.name(text, m.clause, "GroupExpr")
	case order:
		r.readOrder(text)
	case keys:
		r.column(v, m.clause).Target = true
	case excluded:
		name := r.column(v, m.clause)
		if name.Target = true; name.Text == "*" {
			r.Selects(v)
		} else if r.chosen == r.model {
			r.Omits(name)
		}
	case columns:
		name := r.column(v, m.clause)
		if name.Target = r.verb != calls.Select; r.use.Last("ExcludeColumn") == nil {
			r.Selects(v)
		}
		r.Output(name)
	}
}

// name adds a name that Bun quotes. instead is the method that would take it as SQL.
func (r *reader) name(text calls.Text, clause sqlnames.Clause, instead string) *queries.Name {
	name := r.Name(text, clause)
	if !chain.HasHole(text) && strings.ContainsAny(text.S, "?(), ") {
		name.Certain, name.Advice = !r.Doubtful, "pass SQL to "+instead
		name.Word, name.Qualifier = chain.WordOf(text, '`'), queries.Word{}
	}
	return name
}

// column adds a name that Bun looks for among the columns of the model first.
func (r *reader) column(v *calls.Value, clause sqlnames.Clause) *queries.Name {
	name := r.name(chain.TextOf(v), clause, "ColumnExpr")
	if r.chosen == nil || r.chosen.Table == nil || name.Qualifier.Text != "" {
		return name
	}
	for _, column := range r.chosen.Table.Columns {
		if column.Name == name.Text || column.Field.Tag.ValueOf("alt") == name.Text && name.Text != "" {
			name.Column, name.Field = column, column.Field
		}
	}
	return name
}

var directions = []string{"", "ASC", "DESC", "ASC NULLS FIRST", "ASC NULLS LAST", "DESC NULLS FIRST", "DESC NULLS LAST"}

func (r *reader) readOrder(text calls.Text) {
	column, direction, _ := strings.Cut(text.S, " ")
	if slices.Contains(directions, strings.ToUpper(direction)) || chain.HasHole(text) {
		r.name(text.Slice(0, len(column)), sqlnames.Order, "OrderExpr")
		return
	}
	name := r.name(text, sqlnames.Order, "OrderExpr")
	if chain.IsPath(column) {
		name.Ignored = "Bun reads one column and one direction, and drops the rest or fails"
	}
}

func (r *reader) readSubquery(v *calls.Value, outer *queries.Scope) {
	if v.Kind == calls.Query && v.Use != nil && v.Use.ORM == schema.Bun && v.Use.Verb != calls.NoVerb {
		r.Inner(outer, func(b *chain.Builder) {
			if r.verb == calls.Raw { // its tables are in a scope of their own
				b.Doubt(queries.Open)
			}
			read(b, v.Use)
		})
	}
}
