package check

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A unit is the models and tables of one of the user's packages. Readers never change a model, and
// give the same one again while nothing that it rests on changes, so a unit that equals the last
// pass's has the same findings.
type unit struct {
	pkg    *program.Package
	models []*schema.Model
	tables []*schema.Table

	results [][]unitResult // by the number of the check
}

// A unitResult is what one check found in a unit, or in one of its namespaces.
type unitResult struct {
	result
	namespace []*schema.Table
}

// divide sorts the user's models and tables in a component into units, and takes those that are as they were from the earlier ones.
func (in *Input) divide(component *schema.Schema, earlier map[*types.Package]*unit, checks int) (units []*unit) {
	byPackage := map[*types.Package]*unit{}
	for _, model := range component.Models {
		u := byPackage[model.Decl.Object.Pkg()]
		if u == nil && in.IsOwn(model) {
			u = &unit{pkg: in.Program.Package(model.Decl.Object)}
			byPackage[u.pkg.Types], units = u, append(units, u)
		}
		if u != nil {
			u.models = append(u.models, model)
		}
	}
	for _, table := range component.Tables {
		if u := byPackage[table.Model.Decl.Object.Pkg()]; u != nil {
			u.tables = append(u.tables, table)
		}
	}
	for i, u := range units {
		if last := earlier[u.pkg.Types]; last != nil && slices.Equal(last.models, u.models) && slices.Equal(last.tables, u.tables) {
			last.pkg, units[i] = u.pkg, last
		} else {
			u.results = make([][]unitResult, checks)
		}
	}
	return units
}

// forget drops the results that asked about the troubles of some chunks.
func (u *unit) forget(changed []*source.Chunk) {
	for i, results := range u.results {
		u.results[i] = slices.DeleteFunc(results, func(r unitResult) bool { return r.askedAbout(changed) })
	}
}

// PerPackage makes a check run only on the packages that an edit has changed. The check must look
// at nothing but OwnFields or OwnTables, what those lead to, and Troubled.
func PerPackage(check func(*Pass)) func(*Pass) {
	return func(p *Pass) {
		for i, u := range p.units {
			p.scope = p.units[i : i+1]
			p.reuse(u, nil, func() { check(p) })
		}
		p.scope = p.units
	}
}

// PerNamespace makes a check of one namespace run for each, except those that lie in one package
// and have not changed.
func PerNamespace(check func(*Pass, []*schema.Table)) func(*Pass) {
	return func(p *Pass) {
		for _, namespace := range p.Schema.Namespaces {
			if u := p.unitOfAll(namespace); u != nil {
				p.reuse(u, namespace, func() { check(p, namespace) })
			} else {
				check(p, namespace)
			}
		}
	}
}

// unitOfAll returns the unit that has every one of some tables, or nil.
func (p *Pass) unitOfAll(tables []*schema.Table) *unit {
	if len(tables) == 0 {
		return nil
	}
	pkg := tables[0].Model.Decl.Object.Pkg()
	if slices.ContainsFunc(tables, func(table *schema.Table) bool { return table.Model.Decl.Object.Pkg() != pkg }) {
		return nil
	}
	if i := slices.IndexFunc(p.units, func(u *unit) bool { return u.pkg.Types == pkg }); i >= 0 {
		return p.units[i]
	}
	return nil
}

// reuse reports what the running check found before in a unit, or in a namespace of it, and else runs it.
func (p *Pass) reuse(u *unit, namespace []*schema.Table, check func()) {
	results := u.results[p.running]
	i := slices.IndexFunc(results, func(r unitResult) bool { return slices.Equal(r.namespace, namespace) })
	if i < 0 {
		outer := p.result
		i, results = len(results), append(results, unitResult{namespace: namespace})
		u.results[p.running], p.result = results, &results[i].result
		check()
		p.result = outer
	}
	p.result.add(&results[i].result)
}
