package check

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/source/memo"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// A unit is the models and tables of one of the user's packages. Readers never change a model, and
// give the same one again while nothing that it rests on changes, so a unit that equals the last
// pass's has the same findings.
type unit struct {
	pkg      *program.Package
	models   []*schema.Model
	tables   []*schema.Table
	dialects []dialect.Dialect // of each model

	results *memo.Table // the *result of each check
}

// A result is what one check found in a unit, and what it asked about the rest of the schema.
type result struct {
	tables    []*schema.Table // of a namespace
	findings  []finding.Finding
	questions []question
}

// A question is a call of Pass.Troubled with its answer.
type question struct {
	span     source.Span
	codes    []finding.Code
	troubled bool
}

type lastUnitKey struct{}

// divide sorts the user's models and tables in a component into units, and gives each the results that still hold.
func (p *Pass) divide(component *schema.Schema) (units []*unit) {
	byPackage := map[*types.Package]*unit{}
	for _, model := range component.Models {
		u := byPackage[model.Decl.Object.Pkg()]
		if u == nil && p.IsOwn(model) {
			u = &unit{pkg: p.Program.Package(model.Decl.Object)}
			byPackage[u.pkg.Types], units = u, append(units, u)
		}
		if u != nil {
			u.models, u.dialects = append(u.models, model), append(u.dialects, p.Dialect(model))
		}
	}
	for _, table := range component.Tables {
		if u := byPackage[table.Model.Decl.Object.Pkg()]; u != nil {
			u.tables = append(u.tables, table)
		}
	}
	for _, u := range units {
		if last := memo.Last[*unit](&u.pkg.Memo, lastUnitKey{}); last != nil && slices.Equal(last.models, u.models) &&
			slices.Equal(last.tables, u.tables) && slices.Equal(last.dialects, u.dialects) {
			u.results = last.results
		} else {
			u.results = new(memo.Table)
			memo.Put(&u.pkg.Memo, lastUnitKey{}, u)
		}
	}
	return units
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
	if r := memo.Last[*result](u.results, key); r != nil && slices.Equal(r.tables, tables) && !slices.ContainsFunc(r.questions, p.answerChanged) {
		p.findings = append(p.findings, r.findings...)
		return
	}
	start, r := len(p.findings), &result{tables: tables}
	p.recording = r
	check()
	p.recording, r.findings = nil, slices.Clone(p.findings[start:])
	memo.Put(u.results, key, r)
}

func (p *Pass) answerChanged(q question) bool { return p.Troubled(q.span, q.codes...) != q.troubled }
