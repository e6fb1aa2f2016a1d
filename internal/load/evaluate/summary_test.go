package evaluate_test

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"go/types"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/load/evaluate"
	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/ormtest"
)

const prelude = `package models

import (
	"database/sql/driver"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"
)

const prefix = "app_"

var variable = "set at run time"

func qualify(name string) string { return prefix + strings.ToLower(name) }
func forever(n int) string       { return forever(n+1) + forever(n+2) }
`

// summarize gives each body a struct of its own, and returns the summaries of their methods.
func summarize(t *testing.T, method, signature string, bodies []string) []evaluate.Summary {
	t.Helper()
	var text strings.Builder
	text.WriteString(prelude)
	for i, body := range bodies {
		fmt.Fprintf(&text, "type T%d struct { ID int `gorm:\"primaryKey\"`; Zone string; At time.Time; List []int }\n", i)
		fmt.Fprintf(&text, "func (r T%d) %s%s { %s }\n", i, method, signature, body)
	}
	prog := ormtest.Snapshot(t, ormtest.Module(t, map[string]string{"models.go": text.String()}), engine.Options{}).Program
	home := prog.Packages[slices.IndexFunc(prog.Packages, func(p *program.Package) bool { return p.Workspace })]
	summaries := make([]evaluate.Summary, len(bodies))
	for i := range bodies {
		name, _ := home.Types.Scope().Lookup(fmt.Sprint("T", i)).(*types.TypeName)
		summaries[i] = evaluate.Of(prog, program.Method(name.Type(), method))
	}
	return summaries
}

func TestTableName(t *testing.T) {
	const unknown = "?"
	cases := []struct{ body, want, reads string }{
		{`return "users"`, "users", ""},
		{`return prefix + "users"`, "app_users", ""},
		{`return qualify("Users")`, "app_users", ""},
		{`name := "a"; name += "b"; return fmt.Sprintf("%s_%02d", name, 7)`, "ab_07", ""},
		{`return "readings_" + r.Zone`, "readings_", "Zone"},
		{`if r.ID > 0 { return "old" }; return "new"`, "new", "ID"},
		{`switch { case len(r.List) == 0: fallthrough; case false: return "b" }; return "c"`, "b", "List"},
		{`return map[string]string{"a": "first"}["a"]`, "first", ""},
		{`if variable == "" { return "same" }; return "same"`, "same", ""},
		{`return variable`, unknown, ""},
		{`return os.Getenv("PREFIX") + "users"`, unknown, ""},
		{`return "log_" + time.Now().Format("2006")`, unknown, ""},
		{`name := "a"; for range 3 { name += "a" }; return name`, unknown, ""},
		{`name := "a"; func() { name = "b" }(); return name`, unknown, ""},
		{`return forever(0)`, unknown, ""},
	}
	var bodies []string
	for _, c := range cases {
		bodies = append(bodies, c.body)
	}
	for i, summary := range summarize(t, "TableName", "() string", bodies) {
		got, certain := summary.Text(nil)
		if !certain {
			got = unknown
		}
		if c := cases[i]; got != c.want || summary.ReceiverField != c.reads {
			t.Errorf("%s gives %q and reads %q; want %q and %q", c.body, got, summary.ReceiverField, c.want, c.reads)
		}
	}
}

func TestKindOfValue(t *testing.T) {
	cases := [][2]string{
		{`return r.Zone, nil`, "[string] true"},
		{`return int64(r.ID), nil`, "[int64] true"},
		{`return json.Marshal(r)`, "[bytes] true"},
		{`b, err := json.Marshal(r); if err != nil { return nil, err }; return string(b), nil`, "[string] true"},
		{`if r.At.IsZero() { return nil, nil }; return r.At, nil`, "[nil] true"},
		{`return "", errors.New("empty")`, "[nil] true"},
		{`if variable == "" { return r.At, nil }; return 1.5, nil`, "[time float64] true"},
		{`return driver.DefaultParameterConverter.ConvertValue(r.ID)`, "[] false"},
	}
	var bodies []string
	for _, c := range cases {
		bodies = append(bodies, c[0])
	}
	for i, summary := range summarize(t, "Value", "() (driver.Value, error)", bodies) {
		if kinds, complete := summary.Kinds(); fmt.Sprint(kinds, complete) != cases[i][1] {
			t.Errorf("%s gives %v %t; want %s", cases[i][0], kinds, complete, cases[i][1])
		}
	}
}

func TestSummaryOfADialectSwitchSurvivesEncoding(t *testing.T) {
	original := summarize(t, "GormDBDataType", "(db *gorm.DB, field *schema.Field) string", []string{`
		switch db.Dialector.Name() {
		case "postgres":
			return "jsonb"
		case "sqlite":
			return fmt.Sprintf("varchar(%d)", field.Size)
		case "mysql":
			if variable != "" {
				return "json"
			}
			return "longtext"
		}
		return ""`})[0]
	var wire bytes.Buffer
	var summary evaluate.Summary
	if err := gob.NewEncoder(&wire).Encode(original); err != nil {
		t.Fatal(err)
	}
	if err := gob.NewDecoder(&wire).Decode(&summary); err != nil || !reflect.DeepEqual(summary, original) {
		t.Fatalf("decoded %+v (%v); want %+v", summary, err, original)
	}
	for name, want := range map[string]string{"postgres": "jsonb true", "sqlite": "varchar(30) true", "mysql": "json false", "sqlserver": " true"} {
		inputs := func(input string, _ []any) any {
			return map[string]any{evaluate.InputDialect: name, "field.Size": int64(30)}[input]
		}
		_, certain := summary.Text(inputs)
		if likeliest, _ := summary.Likeliest(inputs); fmt.Sprint(likeliest, " ", certain) != want {
			t.Errorf("%s gives %q, certain: %t; want %s", name, likeliest, certain, want)
		}
	}
}
