package engine_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestDownloadsOnlyWhatColumnsNeed(t *testing.T) {
	dir := ormtest.ModuleWithProxy(t, `package app

import (
	"example.com/base"
	"example.com/cloud"
	"example.com/go-oddly-named"
	"example.com/money"
	"example.com/names"
)

type Price money.Amount

type Settings struct {
	Region string
	Client *cloud.Client
}

type Order struct {
	base.Row
	Price    Price
	Rank     odd.Rank
	Settings Settings 'gorm:"serializer:json"'
	Bucket   cloud.Client 'gorm:"-"'
	client   cloud.Client
}

func (Order) TableName() string { return names.Orders }
`, map[string]string{
		"base":           "package base\ntype Row struct { ID uint }",
		"cloud":          "package cloud\ntype Client struct{}",
		"digits":         "package digits\ntype Long int64",
		"go-oddly-named": "package odd\ntype Rank int16",
		"money":          "package money\nimport \"example.com/digits\"\ntype Amount digits.Long",
		"names":          "package names\nconst Orders = \"purchases\"",
	})
	var said []string
	snapshot := ormtest.Snapshot(t, dir, engine.Options{Downloading: func(message string) { said = append(said, message) }})
	want := `CREATE TABLE "purchases" ( "id" bigserial, "price" bigint, "rank" smallint, "settings" text, PRIMARY KEY ("id") )`
	if got := snapshot.Select(engine.Filter{})[0].DDL()[0].SQL; strings.Join(strings.Fields(got), " ") != want || len(snapshot.Notices) > 0 {
		t.Errorf("the table is %s, with the notices %q", got, snapshot.Notices)
	}
	entries, _ := os.ReadDir(filepath.Join(os.Getenv("GOMODCACHE"), "example.com"))
	if len(entries) != 5 || slices.ContainsFunc(entries, func(e os.DirEntry) bool { return strings.HasPrefix(e.Name(), "cloud") }) {
		t.Errorf("downloaded %v", entries)
	}
	if len(said) != 2 || !strings.Contains(said[0], "example.com/money") || !strings.Contains(said[1], "example.com/digits") {
		t.Errorf("said %q", said)
	}
}

func TestTriesAgainOnSave(t *testing.T) {
	dir := ormtest.ModuleWithProxy(t, "package app\nimport \"example.com/money\"\ntype Order struct {\nID uint 'gorm:\"primaryKey\"'\nPrice money.Amount\n}\n",
		map[string]string{"money": "package money\ntype Amount int64"})
	workspace := engine.Open(dir)
	before, err := workspace.Snapshot(t.Context(), engine.Options{})
	if err != nil || len(before.Notices) != 1 || !strings.Contains(before.Notices[0], "run go mod download") {
		t.Fatalf("before the download: %v, %q", err, before.Notices)
	}
	ormtest.Go(t, dir, "mod", "download")
	workspace.Changed(filepath.Join(dir, "models.go"))
	after, err := workspace.Snapshot(t.Context(), engine.Options{})
	if err != nil || len(after.Notices)+len(after.Findings) > 0 || after.Schema.Tables[0].Column("price").Type == nil {
		t.Errorf("after it: %v, %q, %v", err, after.Notices, after.Findings)
	}
}
