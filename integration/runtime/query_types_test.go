package runtime_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/runtime/harness"
)

func TestQueryWrongTypesDoNotCompile(t *testing.T) {
	pairs := [][2]string{ // what compiles, and its neighbour that must not
		{`e.Salary.Eq(1)`, `e.Salary.Eq("1")`},
		{`e.BossID.Eq(1)`, `e.BossID.Eq(new(1))`},
		{`e.Name.In("a", "b")`, `e.Name.In("a", 2)`},
		{`e.Name.Like("a%")`, `e.Salary.Like("1%")`},
		{`e.Hired.Lt(time.Now())`, `e.Hired.Lt("2020-01-01")`},
		{`firm.EngineerFields.Level.Eq(firm.Senior)`, `firm.EngineerFields.Level.Gt(firm.Senior)`},
		{`firm.EngineerFields.Salary`, `e.Level`},
		{`e.Salary.GtField(e.Yearly)`, `e.Salary.GtField(e.Name)`},
		{`e.Reports.Any()`, `e.Boss.Any()`},
		{`e.Boss.Eq(&firm.Employee{})`, `e.Boss.Eq(&firm.Department{})`},
		{`e.Boss.Joined()`, `e.Name.Joined()`},
		{`orm.Defer(e.Name)`, `orm.Defer(e.Boss)`},
		{`q.Where(e.Name.IsNull())`, `q.Where(e.Name.Asc())`},
		{`q.Join(e.Boss)`, `q.Join(e.BossID)`},
		{`orm.Sum(e.Salary).Into(new(int))`, `orm.Sum(e.Salary).Into(new(string))`},
		{`e.Salary.Set(1)`, `e.Salary.SetTo(e.Name)`},
		{`firm.RoomFields.Corner.Eq(firm.Point{})`, `firm.RoomFields.Corner.Eq(1)`},
	}
	code := `package p
import ("time"; "github.com/ormls/ormls/orm"; "github.com/ormls/ormls/integration/runtime/models/firm")
var e, q = firm.EmployeeFields, orm.Query[firm.Employee](nil)
`
	first := strings.Count(code, "\n") + 1
	for _, pair := range pairs {
		code += "var _ = " + pair[0] + "\nvar _ = " + pair[1] + "\n"
	}
	build := exec.CommandContext(t.Context(), "go", "build", "-gcflags=-e", ".")
	build.Dir = harness.Module(t, map[string]string{"p.go": code})
	output, _ := build.CombinedOutput()
	for i, pair := range pairs {
		for wrong, text := range pair {
			if refused := strings.Contains(string(output), fmt.Sprintf("p.go:%d:", first+2*i+wrong)); refused != (wrong == 1) {
				t.Errorf("the compiler refuses %s: %v", text, refused)
			}
		}
	}
	if t.Failed() {
		t.Log(string(output))
	}
}
