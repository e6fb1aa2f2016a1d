package check

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source/finding"
)

// A unit is the models and tables of one of the user's packages. Readers never change a model, and
// give the same one again while nothing that it rests on changes, so a unit that equals the last
// pass's has the same findings.
type unit struct {
	pkg    *program.Package
	models []*schema.Model
	tables []*schema.Table

	results map[any]result // of each check
	asked   troubles       // what Troubled saw in each chunk that they asked about
}

// A result is what one check found in a unit.
type result struct {
	tables   []*schema.Table // of a namespace
	findings []finding.Finding
}

// divide sorts the user's models and tables in a component into units, and takes those that are as they were from a memory.
func (p *Pass) divide(component *schema.Schema, memory map[string]*unit) (units []*unit) {
	byPackage := map[*types.Package]*unit{}
	for _, model := range component.Models {
		u := byPackage[model.Decl.Object.Pkg()]
		if u == nil && p.IsOwn(model) {
			u = &unit{pkg: p.Program.Package(model.Decl.Object)}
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
		if last := memory[u.pkg.Types.Path()]; last != nil && slices.Equal(last.models, u.models) && slices.Equal(last.tables, u.tables) {
			last.pkg, units[i] = u.pkg, last
		} else {
			u.results, u.asked, memory[u.pkg.Types.Path()] = map[any]result{}, troubles{}, u
		}
	}
	return units
}

// forgetOutdated drops a unit's results if Troubled would now answer otherwise.
func (u *unit) forgetOutdated(now troubles) {
	for chunk, seen := range u.asked {
		if !slices.Equal(seen, now[chunk]) {
			u.results, u.asked = map[any]result{}, troubles{}
			return
		}
	}
}

// PerPackage makes a check run only on the packages that an edit has changed. The check must look
// at nothing but OwnFields or OwnTables, what those lead to, and Troubled.
func PerPackage(check func(*Pass)) func(*Pass) {
	return func(p *Pass) {
		for i, u := range p.outcome.units {
			p.scope = p.outcome.units[i : i+1]
			p.reuse(u, &check, nil, func() { check(p) })
		}
		p.scope = p.outcome.units
	}
}

// PerNamespace makes a check of one namespace run for each, except those that lie in one package
// and have not changed.
func PerNamespace(check func(*Pass, []*schema.Table)) func(*Pass) {
	type key struct {
		check *func(*Pass, []*schema.Table)
		first *schema.Table
		size  int
	}
	return func(p *Pass) {
		for _, namespace := range p.Schema.Namespaces {
			if u := p.unitOfAll(namespace); u != nil {
				p.reuse(u, key{&check, namespace[0], len(namespace)}, namespace, func() { check(p, namespace) })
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
	if i := slices.IndexFunc(p.outcome.units, func(u *unit) bool { return u.pkg.Types == pkg }); i >= 0 {
		return p.outcome.units[i]
	}
	return nil
}

// reuse reports what a check of some tables found in a unit before, if that still holds, and else runs it.
func (p *Pass) reuse(u *unit, key any, tables []*schema.Table, check func()) {
	if r, ok := u.results[key]; ok && slices.Equal(r.tables, tables) {
		p.findings = append(p.findings, r.findings...)
		return
	}
	start := len(p.findings)
	p.asked = u.asked
	check()
	p.asked, u.results[key] = p.outcome.asked, result{tables, slices.Clone(p.findings[start:])}
}
