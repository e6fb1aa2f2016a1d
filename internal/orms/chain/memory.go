package chain

import (
	"slices"

	"github.com/sourcegraph/conc/iter"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/orms/calls"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/schema/component"
	"github.com/ormls/ormls/internal/schema/queries"
	"github.com/ormls/ormls/internal/sql/sqlnames"
)

// A Memory keeps the queries of each function from one reading to the next. The zero Memory is empty.
type Memory struct {
	functions map[*calls.Body]*function
	settings  []*calls.Setting
	catalog   *queries.Catalog
	models    *component.Division
}

// A function is the queries of one body, with all that was looked up in the schema for them. A model or
// a table keeps its identity only while all that it leads to does.
type function struct {
	queries     []*queries.Query
	claims      []claim
	definitions []sqlnames.Definition

	models []modelAsked
	tables []tableAsked
}

type modelAsked struct {
	orm   schema.ORM
	of    *code.Type
	found *schema.Model
}

type tableAsked struct {
	schema, name, from string
	found              *schema.Table
}

// update returns each function of a set. Those that it lacks are read side by side.
func (m *Memory) update(w *Workspace, set *calls.Set, readers Readers) []*function {
	if !calls.SameSettings(m.settings, set.Settings) {
		m.functions = nil
	}
	all := make([]*function, len(set.Functions))
	var missing []int
	for i, body := range set.Functions {
		if all[i] = m.functions[body]; all[i] == nil || !w.stillGives(all[i], m.models) {
			missing = append(missing, i)
		}
	}
	iter.ForEach(missing, func(i *int) { all[*i] = w.readFunction(set.Functions[*i], readers) })
	*m = Memory{make(map[*calls.Body]*function, len(all)), set.Settings, w.Catalog, w.models}
	for i, body := range set.Functions {
		m.functions[body] = all[i]
	}
	return all
}

func (w *Workspace) stillGives(f *function, earlier *component.Division) bool {
	return !slices.ContainsFunc(f.models, func(asked modelAsked) bool {
		if asked.found != nil {
			return !w.models.Keeps(earlier, asked.found) && w.model(asked.orm, asked.found.Decl) != asked.found
		}
		return w.model(asked.orm, w.Program.DeclOf(asked.of)) != nil
	}) && !slices.ContainsFunc(f.tables, func(asked tableAsked) bool {
		return w.Catalog.Table(asked.schema, asked.name, asked.from) != asked.found
	})
}
