package diagnostics

import (
	"slices"
	"sync"
	"sync/atomic"

	"github.com/ormls/ormls/internal/dialect"
	"github.com/ormls/ormls/internal/finding"
	"github.com/ormls/ormls/internal/program"
	"github.com/ormls/ormls/internal/schema"
	"github.com/ormls/ormls/internal/source"
)

// A unit is the models and tables of one of the user's packages. Readers never change a model, and
// give the same one again while nothing that it rests on changes, so a unit that equals the last
// pass's has the same findings.
type unit struct {
	models   []*schema.Model
	tables   []*schema.Table
	dialects []dialect.Dialect // of each model

	results *sync.Map // by the address of a check, its *result
}

// A result is what one check found in a unit, and what it asked about the rest of the schema.
type result struct {
	findings  []finding.Finding
	questions []question
}

// A question is a call of pass.troubled with its answer.
type question struct {
	span     source.Span
	codes    []string
	troubled bool
}

type lastUnitKey struct{}

// divide sorts the user's models and tables into units, and gives each the results that still hold.
func (p *pass) divide() {
	byPackage := map[*program.Package]*unit{}
	unitOf := func(model *schema.Model) *unit {
		pkg := p.Program.Package(model.Decl.Object)
		if pkg != nil && pkg.Workspace && byPackage[pkg] == nil {
			byPackage[pkg] = &unit{}
			p.units = append(p.units, byPackage[pkg])
		}
		return byPackage[pkg]
	}
	for _, model := range p.Schema.Models {
		if u := unitOf(model); u != nil {
			u.models, u.dialects = append(u.models, model), append(u.dialects, p.Dialect(model))
		}
	}
	for _, table := range p.Schema.Tables {
		if u := unitOf(table.Model); u != nil {
			u.tables = append(u.tables, table)
		}
	}
	for pkg, u := range byPackage {
		slot := program.Memo(pkg, lastUnitKey{}, func() *atomic.Pointer[unit] { return new(atomic.Pointer[unit]) })
		if last := slot.Load(); last != nil && slices.Equal(last.models, u.models) && slices.Equal(last.tables, u.tables) && slices.Equal(last.dialects, u.dialects) {
			u.results = last.results
		} else {
			u.results = new(sync.Map)
			slot.Store(u)
		}
	}
	p.scope = p.units
}

// perPackage makes a check run only on the packages that an edit has changed. The check must look
// at nothing but ownFields or ownTables, what those lead to, and troubled.
func perPackage(check func(*pass)) func(*pass) {
	return func(p *pass) {
		for i, u := range p.units {
			stored, _ := u.results.Load(&check)
			if r, ok := stored.(*result); ok && !slices.ContainsFunc(r.questions, p.answerChanged) {
				p.findings = append(p.findings, r.findings...)
				continue
			}
			start, r := len(p.findings), &result{}
			p.scope, p.recording = p.units[i:i+1], r
			check(p)
			p.scope, p.recording = p.units, nil
			r.findings = slices.Clone(p.findings[start:])
			u.results.Store(&check, r)
		}
	}
}

func (p *pass) answerChanged(q question) bool { return p.troubled(q.span, q.codes...) != q.troubled }
