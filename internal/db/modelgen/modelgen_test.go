package modelgen

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/db/catalog"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

// tangle returns tables whose few columns and colliding names make every kind of clash between keys likely.
func tangle(random *rand.Rand) []string {
	tables := []string{"user", "users", "parent", "children"}
	columns := []string{"id", "tenant_id", "user_id", "parent_id", "parent", "users"}
	pick := func(n int) string {
		names := make([]string, n)
		for i, at := range random.Perm(len(columns))[:n] {
			names[i] = columns[at]
		}
		return strings.Join(names, ", ")
	}
	keys := make([]string, len(tables))
	for i := range keys {
		keys[i] = []string{"id", "tenant_id, id", pick(1), pick(2)}[random.IntN(4)]
	}
	reference := func(from func(int) string) string {
		target := random.IntN(len(tables))
		return fmt.Sprintf(", FOREIGN KEY (%s) REFERENCES %s (%s)", from(strings.Count(keys[target], ",")+1), tables[target], keys[target])
	}
	var statements []string
	for i, table := range tables {
		body := strings.Join(columns, " int, ") + " int, PRIMARY KEY (" + keys[i] + ")"
		for range random.IntN(4) {
			body += reference(pick)
		}
		statements = append(statements, "CREATE TABLE "+table+" ("+body+")")
	}
	var linked []string
	fresh := func(n int) string {
		for range n {
			linked = append(linked, fmt.Sprint("c", len(linked)))
		}
		return strings.Join(linked[len(linked)-n:], ", ")
	}
	ends := reference(fresh) + reference(fresh)
	return append(statements, "CREATE TABLE link ("+strings.Join(linked, " int, ")+" int"+ends+")")
}

func TestTangledKeysPassTheCheck(t *testing.T) {
	for seed := range uint64(200) {
		builder := catalog.NewBuilder(catalog.Server{Dialect: dialect.SQLite})
		for _, statement := range tangle(rand.New(rand.NewPCG(seed, 0))) {
			builder.Add(statement)
		}
		code, err := Source(t.Context(), &builder.Catalog, Options{Package: "models"})
		if err != nil {
			t.Fatal(err)
		}
		findings, err := check(t.Context(), code)
		if err != nil {
			t.Fatal(err)
		}
		for _, found := range findings {
			if line, _ := found.At.File.Position(found.At.Start); found.Severity >= finding.Warning {
				t.Errorf("seed %d: %s: %s\n%s", seed, found.Code, found.Message, strings.Split(code, "\n")[line])
			}
		}
		if !strings.Contains(code, "secondary:link") {
			t.Errorf("seed %d: no many-to-many relationship in:\n%s", seed, code)
		}
	}
}
