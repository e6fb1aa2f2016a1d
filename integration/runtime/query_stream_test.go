package runtime_test

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/runtime/models/firm"
	"github.com/ormls/ormls/orm"
)

func streamed[M any](t trial, q orm.Selection[M], describe func(*M) string) string {
	t.Helper()
	var words []string
	for object, err := range q.Iter(t.ctx) {
		t.check(err)
		words = append(words, describe(object))
	}
	return strings.Join(words, " ")
}

func TestQueryIter(t *testing.T) {
	trials{
		"whole objects in one statement": func(t trial) {
			t.is(streamed(t, t.byName(), wholeEmployee), wholeFirm)
			t.sent(1)
		},
		"with a reference": func(t trial) {
			q := t.byName().Offset(4).Load(employee.Department.Joined(), employee.Boss.Joined())
			related := func(e *firm.Employee) string { return namesOf(e.Department.Get()) + "," + namesOf(e.Boss.Get()) }
			t.is(streamed(t, q, related), "research,ada research,dora nil,nil")
			t.sent(1)
		},
		"a join repeats no object": func(t trial) {
			t.is(streamed(t, t.byName().Join(employee.Skills), wholeEmployee), "ada:senior bob:junior eve")
		},
		"changes are written": func(t trial) {
			zed := t.employee("zed")
			streamed(t, t.byName(), func(e *firm.Employee) string {
				if e == zed || e.Name.Get() == "bob" {
					e.Salary.Set(0)
				}
				return ""
			})
			finds(t, t.byName().Where(employee.Salary.Eq(0)), "bob zed")
		},
		"what the session has keeps its references": func(t trial) {
			eve := t.employee("eve")
			streamed(t, t.byName().Load(employee.Department.Joined()), wholeEmployee)
			t.is(eve.Department.Get() == allOf(t, t.departments())[0], "true")
		},
		"break frees the session": func(t trial) {
			for _, err := range t.byName().Iter(t.ctx) {
				t.check(err)
				t.refuses(errorOf(t.departments().All(t.ctx)), "reading the rows")
				break
			}
			finds(t, t.byName().Limit(1), "ada")
		},
		"errors": func(t trial) {
			ended, cancel := context.WithCancel(t.ctx)
			cancel()
			var errs []error
			for _, err := range t.byName().Iter(ended) {
				errs = append(errs, err)
			}
			for _, err := range t.byName().Load(employee.Skills.Joined()).Iter(t.ctx) {
				errs = append(errs, err)
			}
			if len(errs) != 2 || !errors.Is(errs[0], context.Canceled) {
				t.Fatalf("got %v, want one error from each", errs)
			}
			t.refuses(errs[1], "Employee.Skills", "use All")
		},
	}.run(t, firm.BaseMetadata, seedFirm)
}
