package engine_test

import (
	"archive/zip"
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
)

// withProxy returns a tidy module whose dependencies are in a proxy on disk, and leaves the module cache empty.
func withProxy(t *testing.T, models string, libraries map[string]string) string {
	proxy := t.TempDir()
	for name, code := range libraries {
		var archive bytes.Buffer
		files, goMod := zip.NewWriter(&archive), "module example.com/"+name+"\n\ngo 1.21\n"
		for file, text := range map[string]string{"go.mod": goMod, "lib.go": code} {
			w, _ := files.Create("example.com/" + name + "@v1.0.0/" + file) // memory does not fail
			_, _ = w.Write([]byte(text))
		}
		_ = files.Close()
		versions := filepath.Join(proxy, "example.com", name, "@v")
		for file, text := range map[string]string{"list": "v1.0.0\n", "v1.0.0.info": `{"Version":"v1.0.0"}`, "v1.0.0.mod": goMod, "v1.0.0.zip": archive.String()} {
			ormtest.Write(t, filepath.Join(versions, file), text)
		}
	}
	t.Setenv("GOPROXY", "file:///"+strings.TrimPrefix(filepath.ToSlash(proxy), "/"))
	t.Setenv("GOSUMDB", "off")
	t.Setenv("GOFLAGS", "-modcacherw")
	t.Setenv("GOMODCACHE", t.TempDir())
	dir := ormtest.Module(t, map[string]string{"go.mod": "module app\n\ngo 1.21\n", "models.go": strings.ReplaceAll(models, "'", "`")})
	ormtest.Go(t, dir, "mod", "tidy")
	t.Setenv("GOMODCACHE", t.TempDir())
	return dir
}

func TestDownloadsOnlyWhatColumnsNeed(t *testing.T) {
	dir := withProxy(t, `package app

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
	dir := withProxy(t, "package app\nimport \"example.com/money\"\ntype Order struct {\nID uint 'gorm:\"primaryKey\"'\nPrice money.Amount\n}\n",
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
