// Package gormquery reads the strings of GORM's queries as GORM does, and checks the use of its methods.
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

const (
	gormPath   = "gorm.io/gorm"
	clausePath = "gorm.io/gorm/clause"
)

// A reader reads the steps of one statement.
type reader struct {
	*chain.Builder
	use   *calls.Use
	steps []calls.Step // those that bear on it

	model *schema.Model // whose fields GORM looks names up in; it may be nil
	verb  calls.Verb
}

// Read adds what a use names to a query.
func Read(b *chain.Builder, use *calls.Use) {
	if use.Verb >= calls.CreateTable {
		return
	}
	if use.Run == nil {
		b.Doubt(queries.Partial)
	}
	r := read(b, use)
	b.CheckIneffective(use, effectOf)
	r.checkBesideRaw()
	if use.Run != nil && use.Run.Receiver != calls.GORMAssociation {
		r.checkCondition()
	}
}

// read reads a query or a subquery.
func read(b *chain.Builder, use *calls.Use) *reader {
	r := &reader{Builder: b, use: use, steps: use.Steps, verb: use.Verb}
	// gorm.G begins anew, whatever its handle had.
	if start := slices.IndexFunc(use.Steps, func(s calls.Step) bool { return s.Method == "G" }); start < 0 {
		b.DoubtHandle(use)
	} else if r.steps = use.Steps[start:]; use.Lost {
		b.Doubt(queries.Partial)
	}
	if r.last("Model", "G") != nil || use.Run != nil && use.Run.Method != "Scan" && use.Run.Method != "Pluck" {
		r.model = b.ModelOf(use.Model)
	}
	if step := r.last("Association"); step != nil && len(step.Args) > 0 {
		r.readAssociation(step)
	} else {
		r.readTables()
	}
	r.readSteps()
	return r
}

// last returns the last step before the query runs that calls one of some methods, or nil.
func (r *reader) last(names ...string) *calls.Step {
	return (&calls.Use{Steps: r.steps}).Last(names...)
}

// readTables puts the statement's own table in scope.
func (r *reader) readTables() {
	var named []calls.Step
	for _, step := range r.steps {
		if roleOf(step.Call) == table && len(step.Args) > 0 && !step.After {
			if step.Certain() {
				named = named[:0]
			}
			named = append(named, step)
		}
	}
	if len(named) == 0 || !named[0].Certain() {
		r.addModel(r.model)
	}
	for _, step := range named {
		r.Branch, r.Either = step.Branch, len(named) > 1 || !step.Certain()
		r.Each(step.Args[0], func(v *calls.Value) { r.readTable(v, step.Call) })
	}
	r.Branch, r.Either = 0, false
}

func (r *reader) addModel(model *schema.Model) {
	s := queries.Source{Target: true}
	if model != nil && model.Table != nil {
		if s.Table = model.Table; !s.Table.NameGuessed {
			s.Name = queries.Quoted(s.Table.Name)
		}
	}
	r.Add(s)
}

func (r *reader) readTable(v *calls.Value, call *calls.Call) {
	text, plain := chain.TextOf(v), false
	r.CheckConcatenation(v) // GORM quotes a name only if it has no space
	switch {
	case text.S == "":
		r.addModel(r.model)
		r.SQL(text, sqlnames.From)
		return
	case len(call.Args) > 1 || strings.ContainsAny(text.S, " `"):
		text = r.expand(v, call.Args[1:], call.Spread, sqlnames.From)
	default:
		text, plain = chain.Identifier(chain.Trim(text, `"`)), true
	}
	certainty := r.Scope.Certainty
	sources := r.SQL(text, sqlnames.From)
	if plain { // whatever is unknown of it, it is one name
		r.Scope.Certainty = certainty
	}
	if len(sources) == 0 {
		return
	}
	first := sources[0]
	first.Target = true
	switch own := r.ownTable(); {
	case own == nil:
	case first.Table != nil && strings.EqualFold(first.Table.Name, own.Name) && !own.Frozen:
		first.Table = own
	case first.Opaque() && plain:
		first.Table, first.Approximate = own, true // a shard or a view, as a rule
	}
}

func (r *reader) ownTable() *schema.Table {
	if r.model == nil {
		return nil
	}
	return r.model.Table
}

func (r *reader) readSteps() {
	for _, step := range r.steps {
		if m, args := methodOf(step.Call); len(args) > 0 {
			doubtful := r.Doubtful
			r.Branch, r.Doubtful = step.Branch, doubtful || r.dropped(step)
			r.readStep(step, m.role, args)
			r.Doubtful = doubtful
		}
	}
}

// dropped reports whether GORM may leave a step out of the statement.
func (r *reader) dropped(step calls.Step) bool {
	role := roleOf(step.Call)
	counts := r.use != nil && r.use.Run != nil && r.use.Run.Method == "Count"
	switch {
	case step.After:
		return true
	case role == order:
		return r.writes() || counts && r.last("Group") == nil
	case role == selection:
		replacing := r.last("Select")
		return counts && !isCounted(step.Args) || step.Method == "Select" && replacing.Call != step.Call && replacing.Certain()
	case role == pluck:
		return r.last("Select", "Distinct") != nil && r.Scope.Outputs != nil
	}
	return role == join && r.writes()
}

// isCounted reports whether Count puts what Select or Distinct is given in its statement.
func isCounted(args []*calls.Value) bool {
	text, _ := args[0].String()
	return len(args) == 1 && (chain.IsPath(text) || strings.HasPrefix(strings.ToLower(text), "count("))
}

func (r *reader) writes() bool {
	return r.verb == calls.Insert || r.verb == calls.Update || r.verb == calls.Delete || r.verb == calls.Save && r.use.Run.Method == "Save"
}

func (r *reader) readStep(step calls.Step, role role, args []*calls.Value) {
	generic := step.Receiver == calls.GORMGeneric
	switch role {
	case condition:
		r.readCondition(args, step.Spread, sqlnames.Where)
	case having:
		r.readCondition(args, step.Spread, sqlnames.Having)
	case selection:
		r.readSelection(args, step.Spread)
	case omission:
		r.readOmission(args)
	case order:
		r.Each(args[0], r.readOrder)
	case group:
		r.Each(args[0], func(v *calls.Value) { r.readColumnOrSQL(v, sqlnames.Group) })
	case join:
		before := len(r.Scope.Sources)
		r.Each(args[0], func(v *calls.Value) { r.readJoin(v, args[1:], step.Spread) })
		if r.verb == calls.Update || r.verb == calls.Delete {
			r.Scope.Sources, r.Scope.Unjoined = r.Scope.Sources[:before], append(r.Scope.Unjoined, r.Scope.Sources[before:]...)
		}
	case preload:
		r.Each(args[0], func(v *calls.Value) { r.readPreload(v, args[1:], step.Spread) })
	case clauses:
		for _, v := range chain.Items(args...) {
			r.readClause(v, sqlnames.Where)
		}
	case statement:
		r.Each(args[0], func(v *calls.Value) {
			r.SQL(r.expand(v, args[1:], step.Spread, sqlnames.Statement), sqlnames.Statement)
		})
	case attributes:
		r.readAttributes(step.Call, args)
	case pluck:
		r.Each(args[0], r.readPlucked)
		if len(args) > 1 {
			r.CheckDestination(step.Method, args[1])
		}
	case count:
		if generic {
			r.Each(args[0], r.readPlucked)
		} else if chain.IsNilPointer(args[0]) {
			r.CheckDestination(step.Method, args[0])
		}
	case load, scan:
		if !generic || step.Method == "Scan" {
			r.CheckDestination(step.Method, args[0])
		}
	case create:
		r.readValues(args[0])
		r.checkCreated(step.Call, args[0])
	case update:
		r.Each(args[0], r.readAssigned)
		r.readOperand(args[len(args)-1])
	case updates:
		r.readValues(args[0])
		r.checkUpdatedZeros(step.Call, args[0])
	case remove:
		r.checkDeleted(args[0])
	}
	if (role == load || role == remove) && len(args) > 1 {
		r.readCondition(args[1:], step.Spread, sqlnames.Where)
	}
}
