package completion_test

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/completion"
	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestAcceptedText(t *testing.T) {
	e := open(t, "mapped")
	for _, c := range []struct{ tag, label, want string }{
		{"`orm:\"uni‸\"`", "unique", "`orm:\"unique\"`"},
		{"`orm:\"uni‸que\"`", "unique", "`orm:\"unique\"`"},
		{"`orm:\"index; fk‸\"`", "foreign_key", "`orm:\"index; foreign_key:\"`"},
		{"`orm:\"on_‸:CASCADE;foreign_key:a.b\"`", "on_update", "`orm:\"on_update:CASCADE;foreign_key:a.b\"`"},
		{"`orm:\"on_delete:SET N‸\"`", "SET NULL", "`orm:\"on_delete:SET NULL\"`"},
		{"`orm:\"foreign_key:co‸\"`", "company", "`orm:\"foreign_key:company.\"`"},
		{"`orm:\"foreign_key:company.‸\"`", "id", "`orm:\"foreign_key:company.id\"`"},
		{"`orm:\"foreign_key:‸\"`", `'odd."name'`, "`orm:\"foreign_key:'odd.\\\"name'.\"`"},
		{"`orm:\"foreign_key:'odd.\\\"name'.‸\"`", "id", "`orm:\"foreign_key:'odd.\\\"name'.id\"`"},
		{"`orm:\"foreign_key:'odd.\\\"n‸\"`", `'odd."name'`, "`orm:\"foreign_key:'odd.\\\"name'.\"`"},
		{"`orm:\"type:Str‸\"`", "String", "`orm:\"type:String(255)\"`"},
		{"`orm:\"type:Str‸(8)\"`", "String", "`orm:\"type:String(8)\"`"},
		{"`orm:\"comment:é😀;in‸\"`", "index", "`orm:\"comment:é😀;index\"`"},
		{`"orm:\"uni‸\""`, "unique", `"orm:\"unique\""`},
		{"`json:\"name\" o‸`", `orm:""`, "`json:\"name\" orm:\"\"`"},
	} {
		file := func(tag string) string {
			return e.header + tagCase{fields: userModel + "Name orm.Mapped[string] " + tag}.declaration()
		}
		if got := e.complete(t, file(c.tag)).accept(t, c.label); got != file(c.want) {
			t.Errorf("%s in %s: want %s, got\n%s", c.label, c.tag, c.want, got)
		}
	}
}

func TestOptionsHaveHelp(t *testing.T) {
	for pkg, fields := range map[string]string{
		"mapped": userModel + `Name orm.Mapped[string] ~orm:"‸"~`,
		"gorm":   `Name string ~gorm:"‸"~`,
		"bun":    `Name string ~bun:",‸"~`,
	} {
		e := open(t, pkg)
		offer := e.complete(t, e.header+tagCase{fields: fields}.declaration())
		offer.item(t, "unique")
		for _, item := range offer.items {
			if item.Help == "" {
				t.Errorf("%s: %s has no help", pkg, item.Label)
			}
		}
	}
}

func BenchmarkItems(b *testing.B) {
	var text strings.Builder
	text.WriteString("package app\n\nimport \"github.com/ormls/ormls/orm\"\n\ntype Base struct{ orm.Base }\n")
	for i := range 400 {
		fmt.Fprintf(&text, "\ntype M%d struct {\n\tBase `orm:\"table:m%[1]d\"`\n\tID orm.Mapped[int] `orm:\"primary_key\"`\n", i)
		text.WriteString("\tNextID orm.Mapped[int] `orm:\"foreign_key:m0.id\"`\n}\n")
	}
	dir := ormtest.Module(b, map[string]string{"models.go": text.String()})
	snapshot := ormtest.Snapshot(b, dir, engine.Options{})
	for name, before := range map[string]string{"options": "foreign_key:", "tables": "m0.id"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if len(completion.At(filepath.Join(dir, "models.go"), text.String(), strings.LastIndex(text.String(), before)).Items(snapshot)) == 0 {
					b.Fatal("no items")
				}
			}
		})
	}
}
