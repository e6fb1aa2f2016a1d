package lsp_test

import (
	"fmt"
	"go/format"
	"maps"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestEveryFixCompilesAndRemovesItsFinding(t *testing.T) {
	t.Parallel()
	mistakes := map[string][]edit{
		"orm spelling":  {{baseFile, ";unique", ";uniqe"}},
		"orm field":     {{employeeFile, "back_populates:Members", "back_populates:Member"}},
		"orm siblings":  {{employeeFile, "\tBudget ", startDate + "\tBudget "}, {internFile, "\tSchool ", startDate + "\tSchool "}},
		"orm optional":  {{baseFile, ";unique", ";nullable"}},
		"orm parent":    {{employeeFile, ";foreign_key:employee.id", ""}},
		"orm identity":  {{internFile, " `orm:\"polymorphic_identity:intern\"`", ""}},
		"orm back":      {{baseFile, "\tMembers orm.Mapped[[]*Employee] `orm:\"back_populates:Department;order_by:Name desc\"`\n", ""}},
		"GORM spelling": {{gormFile, "not null", "not nul"}},
		"GORM comma":    {{gormFile, "size:120;", "size:120,"}},
		"GORM key":      {{gormFile, "\tCarrierID uint\n", ""}},
		"GORM rename":   {{gormFile, "BuyerID   uint", "BuyersID  uint"}},
		"Bun spelling":  {{bunFile, "pen_name,notnull", "pen_name,notnul"}},
		"Bun comma":     {{bunFile, `bun:",pk,autoincrement"`, `bun:"pk,autoincrement"`}},
		"Bun join":      {{bunFile, "join:id=author_id", "join:id=author_ix"}},
	}
	files := shopFiles(t)
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{})
	names := slices.Sorted(maps.Keys(files))
	c.Open(names...)
	setTexts := func(texts map[string]string) {
		for _, name := range names {
			c.Edit(name, 0, len(c.Text(name)), texts[name])
		}
	}
	fixed := map[string]string{} // every outcome, each in a directory of its own
	for _, mistake := range slices.Sorted(maps.Keys(mistakes)) {
		broken := maps.Clone(files)
		for _, e := range mistakes[mistake] {
			text, err := format.Source([]byte(strings.Replace(broken[e.file], e.old, e.text, 1)))
			must(t, err)
			broken[e.file] = string(text)
		}
		setTexts(broken)
		before := findings(c)
		if len(before) != 1 {
			t.Errorf("%s gives %q", mistake, before)
			continue
		}
		name, _, _ := strings.Cut(before[0], " ")
		actions := codeActions(c, name, c.Diagnostics(name)[0].Range, "quickfix")
		if len(actions) < 2 || !strings.HasPrefix(actions[len(actions)-1].Title, "Ignore") {
			t.Errorf("%s: %q has the fixes %q", mistake, before, titles(actions))
		}
		for i, action := range actions {
			setTexts(broken)
			c.Apply(action.Edit)
			if after := findings(c); slices.Contains(after, before[0]) || i == 0 && len(after) > 0 {
				t.Errorf("%s: %q leaves %q", mistake, action.Title, after)
			}
			for _, name := range names {
				if clean, err := format.Source([]byte(c.Text(name))); err != nil || string(clean) != c.Text(name) {
					t.Errorf("%s: after %q, gofmt would change (%v):\n%s", mistake, action.Title, err, c.Text(name))
				}
				if path.Dir(name) == path.Dir(mistakes[mistake][0].file) {
					fixed[fmt.Sprintf("%s/%d/%s", strings.ReplaceAll(mistake, " ", "-"), i, name)] = c.Text(name)
				}
			}
		}
	}
	ormtest.Go(t, ormtest.Module(t, fixed), "build", "./...")
}
