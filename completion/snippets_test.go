package completion_test

import (
	"go/format"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

func TestSnippetsGiveCleanModels(t *testing.T) {
	for _, c := range []struct{ pkg, label, want string }{
		{"mapped", "model (orm)", "Base `orm:\"table:name\"`"},
		{"mapped", "subclass of Employee (single-table)", "Employee `orm:\"polymorphic_identity:engineer\"`"},
		{"mapped", "subclass of Employee (joined-table)", "primary_key;foreign_key:employee.id"},
		{"gorm", "model (GORM)", "gorm.Model"},
		{"bun", "model (Bun)", "bun.BaseModel"},
	} {
		t.Run(c.label, func(t *testing.T) {
			e := open(t, c.pkg)
			for _, header := range []string{e.header, "package " + c.pkg + "\n\n", "package " + c.pkg + "\n\nimport (\n\t_ \"embed\"\n)\n\n"} {
				text := e.complete(t, header+"mo‸\n").accept(t, c.label)
				if formatted, err := format.Source([]byte(text)); err != nil || !strings.Contains(string(formatted), c.want) {
					t.Fatalf("no %s (%v) in\n%s", c.want, err, text)
				}
				for _, found := range e.snapshot(t, text).Findings {
					t.Errorf("%s in\n%s", found.Message, text)
				}
				ormtest.Write(t, e.path, text)
				ormtest.Go(t, filepath.Dir(e.path), "build", ".")
			}
		})
	}
}

func TestSnippetForAFirstModel(t *testing.T) {
	e := open(t, "plain")
	offer := e.complete(t, "package plain\n\nmo‸\n")
	tagCase{only: "model (orm) | model (GORM) | model (Bun)"}.check(t, offer.labels())
	if text := offer.accept(t, "model (GORM)"); !strings.Contains(text, `import "gorm.io/gorm"`) {
		t.Errorf("no import in\n%s", text)
	}
	tagCase{only: "model (Bun)"}.check(t, open(t, "bun").complete(t, "package bun\n\nmo‸\n").labels())
}

func TestNoSnippetsAboveImports(t *testing.T) {
	mapped := open(t, "mapped")
	for _, offer := range []offer{
		mapped.complete(t, "package mapped\n\nmo‸\n\nimport \"time\"\n"),
		mapped.complete(t, "\nmo‸\n"),
	} {
		if len(offer.items) > 0 {
			t.Errorf("got %q in\n%s", offer.labels(), offer.text)
		}
	}
}
