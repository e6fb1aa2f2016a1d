package lsp_test

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/ormls/ormls/internal/lsp"
	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func completionsAt(c *lsptest.Client, name, text string) (list protocol.CompletionList) {
	c.Call(protocol.MethodTextDocumentCompletion, c.At(name, text), &list)
	return list
}

// completionAccept makes the edits of the item with a label, as an editor without snippets would.
func completionAccept(t *testing.T, c *lsptest.Client, name, text, label string) protocol.CompletionItem {
	t.Helper()
	items := completionsAt(c, name, text).Items
	i := slices.IndexFunc(items, func(item protocol.CompletionItem) bool { return item.Label == label })
	if i < 0 {
		t.Fatalf("%s is not among the %d items at %s", label, len(items), text)
	}
	edits := append(items[i].AdditionalTextEdits, *items[i].TextEdit.(*protocol.TextEdit))
	c.Apply(&protocol.WorkspaceEdit{Changes: map[uri.URI][]protocol.TextEdit{c.URI(name): edits}})
	return items[i]
}

func TestCompletionWritesATag(t *testing.T) {
	for _, test := range []struct {
		name, models, field string
		choices             []string
		want                string
	}{
		{
			name: "orm",
			models: "import \"github.com/ormls/ormls/orm\"\n\ntype Team struct {\n\torm.Base `orm:\"table:team\"`\n" +
				"\tID orm.Mapped[int] `orm:\"primary_key\"`\n}\n\n" +
				"type User struct {\n\torm.Base `orm:\"table:users\"`\n\tID orm.Mapped[int] `orm:\"primary_key\"`\n",
			field:   "TeamID orm.Mapped[int] /* 😀 */ `orm:\"",
			choices: []string{"foreign_key", "team", "id", ";", "on_delete", "CASCADE"},
			want:    "foreign_key:team.id;on_delete:CASCADE",
		},
		{
			name:    "GORM",
			models:  "import \"gorm.io/gorm\"\n\ntype Card struct {\n\tgorm.Model\n\tOwnerID uint\n}\n\ntype User struct {\n\tgorm.Model\n",
			field:   "Cards []Card /* 😀 */ `gorm:\"",
			choices: []string{"foreignKey", "OwnerID", ";", "constraint", "OnDelete", "CASCADE"},
			want:    "foreignKey:OwnerID;constraint:OnDelete:CASCADE",
		},
		{
			name: "Bun",
			models: "import \"github.com/uptrace/bun\"\n\ntype Card struct {\n\tbun.BaseModel\n\tID int64 `bun:\",pk\"`\n\tOwnerID int64\n}\n\n" +
				"type User struct {\n\tbun.BaseModel\n\tID int64 `bun:\",pk\"`\n",
			field:   "Cards []Card /* 😀 */ `bun:\"",
			choices: []string{"rel", "has-many", ",", "join", "id", "owner_id"},
			want:    "rel:has-many,join:id=owner_id",
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := lsptest.Start(t, ormtest.Module(t, map[string]string{"m.go": "package app\n\n" + test.models + "} // end\n"}), lsptest.Options{})
			const end = "\n} // end"
			c.Replace("m.go", end, "\n\t"+test.field+end) // the tag stays unterminated while it is typed
			for i, choice := range test.choices {
				if len(choice) == 1 {
					c.Replace("m.go", end, choice+end)
				} else if item := completionAccept(t, c, "m.go", end, choice); i == 0 && item.Documentation == nil {
					t.Errorf("%s has no help", choice)
				}
			}
			c.Replace("m.go", end, "\"`"+end)
			if text := c.Text("m.go"); !strings.Contains(text, test.field+test.want+"\"`\n") {
				t.Errorf("no %s in\n%s", test.want, text)
			}
			if left := c.Diagnostics("m.go"); len(left) > 0 {
				t.Errorf("the completed tag has findings: %+v", left)
			}
		})
	}
}

func TestCompletionSnippetsNeedSupport(t *testing.T) {
	dir := ormtest.Module(t, map[string]string{
		"user.go": "package app\n\nimport \"gorm.io/gorm\"\n\ntype User struct {\n\tgorm.Model\n\tName string `gorm:\"type:\"`\n}\n",
		"new.go":  "package app\n\nmod\n",
	})

	c := lsptest.Start(t, dir, lsptest.Options{})
	c.Open("new.go")
	item := completionAccept(t, c, "new.go", "mod‸", "model (GORM)")
	want := "package app\n\nimport \"gorm.io/gorm\"\n\ntype ${1:Name} struct {\n\tgorm.Model\n\t$0\n}\n"
	if text := c.Text("new.go"); text != want || item.InsertTextFormat != protocol.InsertTextFormatSnippet {
		t.Errorf("got format %v and\n%s", item.InsertTextFormat, text)
	}

	plain := lsptest.Start(t, dir, lsptest.Options{Capabilities: "{}"})
	plain.Open("new.go")
	if items := completionsAt(plain, "new.go", "mod‸").Items; len(items) > 0 {
		t.Errorf("got %+v without snippet support", items)
	}
	completionAccept(t, plain, "user.go", "type:‸", "varchar")
	if text := plain.Text("user.go"); !strings.Contains(text, "type:varchar(255)\"") {
		t.Errorf("no plain length in\n%s", text)
	}
}

func TestCompletionInCodeDoesNotWaitForAnalysis(t *testing.T) {
	lsp.BeforeAnalysis(t, func(ctx context.Context) { <-ctx.Done() })
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"m.go": "package app\n\nfunc f() { f() }\n"}), lsptest.Options{})
	c.Open("m.go")
	if list := completionsAt(c, "m.go", "{ f‸"); len(list.Items) > 0 {
		t.Errorf("got %+v", list.Items)
	}
}

func TestCompletionNarrowsLongLists(t *testing.T) {
	var text strings.Builder
	text.WriteString("package app\n\nimport \"github.com/ormls/ormls/orm\"\n")
	for i := range 600 {
		fmt.Fprintf(&text, "\ntype M%d struct {\n\torm.Base `orm:\"table:t%[1]d\"`\n\tID orm.Mapped[int] `orm:\"primary_key\"`\n}\n", i)
	}
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"m.go": text.String()}), lsptest.Options{})
	c.Replace("m.go", "primary_key", "primary_key;foreign_key:")
	if list := completionsAt(c, "m.go", "foreign_key:‸"); !list.IsIncomplete || len(list.Items) != 500 {
		t.Errorf("got %d items, incomplete: %v", len(list.Items), list.IsIncomplete)
	}
	c.Replace("m.go", "foreign_key:", "foreign_key:T599")
	if list := completionsAt(c, "m.go", "T599‸"); len(list.Items) != 1 || list.Items[0].Label != "t599" {
		t.Errorf("got %+v", list.Items)
	}
}
