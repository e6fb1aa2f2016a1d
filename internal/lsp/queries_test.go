package lsp_test

import (
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func startQueries(t *testing.T) *lsptest.Client {
	files, _ := ormtest.Archive(t, "testdata/queries.txtar")
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{})
	c.Open("models.go", "gorm.go", "bun.go")
	wantFindings(t, c)
	return c
}

// applyAction applies the action at some text whose title has a part.
func applyAction(t *testing.T, c *lsptest.Client, name, at, title string) {
	t.Helper()
	offset := c.Offset(name, at)
	var titles []string
	actions := codeActions(c, name, c.Range(name, offset, offset))
	for _, action := range actions {
		titles = append(titles, action.Title)
	}
	i := slices.IndexFunc(titles, func(other string) bool { return strings.Contains(other, title) })
	if i < 0 {
		t.Fatalf("no action at %s says %q: %q", at, title, titles)
	}
	c.Apply(actions[i].Edit)
}

func TestNamesInQueriesLeadToTheirFields(t *testing.T) {
	t.Parallel()
	c := startQueries(t)
	places := func(method, name, at string) (list []string) {
		var found []protocol.Location
		c.Call(method, c.At(name, at), &found)
		for _, place := range found {
			list = append(list, c.Name(place.URI)+":"+c.Covered(c.Name(place.URI), place.Range))
		}
		return list
	}
	for _, test := range []struct{ file, at, definition, hover string }{
		{"gorm.go", `"em‸ail = ?`, "Email", "varchar(80)"},
		{"gorm.go", `Preload("Ca‸rds`, "Cards", "Card"},
		{"gorm.go", `mem‸bers.email`, "Member", "CREATE TABLE"},
		{"bun.go", `Ident("s.ti‸tle`, "Title", "VARCHAR"},
	} {
		wantList(t, test.at, places(protocol.MethodTextDocumentDefinition, test.file, test.at), "models.go:"+test.definition)
		wantText(t, hover(c, test.file, test.at).Contents.Value, test.hover)
	}
	wantList(t, "references", places(protocol.MethodTextDocumentReferences, "models.go", "\tEm‸ail "), "gorm.go:email", "gorm.go:email", "gorm.go:Email")
}

func TestMisspelledNameInQuery(t *testing.T) {
	t.Parallel()
	c := startQueries(t)
	before := c.Text("gorm.go")
	c.Replace("gorm.go", `"email = ?"`, `"emial = ?"`)
	wantFindings(t, c, "gorm.go unknown-column emial")
	applyAction(t, c, "gorm.go", "em‸ial", "Change to email")
	wantFindings(t, c)
	wantText(t, c.Text("gorm.go"), before)
}

// The new names are nothing like the old, so only the edit tells which field had them.
func TestRenamedFieldStrandsItsStrings(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name, old, field, file, at, action string
		want                               []string
	}{
		{"update GORM", "Email ", "Inbox ", "gorm.go", "members.em‸ail", "Update every",
			[]string{`"inbox = ?"`, "members.inbox", `Update("Inbox"`, "check:inbox <>"}},
		{"keep GORM", "Email ", "Inbox ", "gorm.go", `"em‸ail = ?`, "Keep the column", []string{`"email = ?"`, `Update("Inbox"`, "column:email"}},
		{"relation", "Cards ", "Bonus ", "gorm.go", "Ca‸rds", "Update every", []string{`Preload("Bonus")`}},
		{"update Bun", "Title ", "Words ", "bun.go", "s.ti‸tle", "Update every", []string{`"s.words"`, `Order("words DESC")`}},
		{"keep Bun", "Title ", "Words ", "bun.go", "ti‸tle DESC", "Keep the column", []string{`"s.title"`, "column:title"}},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := startQueries(t)
			c.Replace("models.go", "\t"+test.old, "\t"+test.field)
			applyAction(t, c, test.file, test.at, test.action)
			wantFindings(t, c)
			wantText(t, c.Text("models.go")+c.Text(test.file), test.want...)
		})
	}
}
