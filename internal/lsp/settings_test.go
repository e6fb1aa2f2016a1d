package lsp_test

import (
	"os"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func dialectOf(c *lsptest.Client) string { return preview(c, c.At(employeeFile, "Engineer")).Dialect }

func TestSettingsApplyWithoutARestart(t *testing.T) {
	t.Parallel()
	files := shopFiles(t)
	files["notes/notes.go"] = "//go:build extra\n\n" + misspelled
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{InitializationOptions: object{"dialect": "sqlite"}})
	wantList(t, "the dialect from initialize", []string{dialectOf(c)}, "sqlite")

	c.Configure(object{"dialect": "postgres", "buildTags": []string{"extra"}, "inlayHints": false, "codeLens": false})
	wantList(t, "the dialect", []string{dialectOf(c)}, "postgresql")
	wantFindings(t, c, "notes/notes.go"+typo)
	if len(inlayHints(c, employeeFile))+len(codeLenses(c, employeeFile)) > 0 {
		t.Error("hints or lenses are still on")
	}
	c.Eventually("a refresh", func() bool {
		return len(c.Received(protocol.MethodWorkspaceInlayHintRefresh)) > 0 && len(c.Received(protocol.MethodWorkspaceCodeLensRefresh)) > 0
	})

	c.Configure(object{"dialect": nil, "buildTags": object{}})
	wantList(t, "the dialect after null", []string{dialectOf(c)}, "sqlite")
	wantFindings(t, c)
	if len(inlayHints(c, employeeFile)) == 0 || len(codeLenses(c, employeeFile)) == 0 {
		t.Error("hints or lenses are still off")
	}
	wantList(t, "messages", []string{shown(t, c)}, "")
}

func TestSettingsArePulled(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{Settings: object{"dialect": "mssql"}})
	c.Eventually("the first settings", func() bool { return dialectOf(c) == "mssql" })
	for _, settings := range []any{object{"dialect": "sqlite"}, nil} {
		before := dialectOf(c)
		c.SetSettings(settings)
		c.Notify(protocol.MethodWorkspaceDidChangeConfiguration, object{"settings": nil})
		c.Eventually("other settings", func() bool { return dialectOf(c) != before })
	}
	wantList(t, "the dialect with null settings", []string{dialectOf(c)}, "generic")
}

func TestWrongSettingsAreNamed(t *testing.T) {
	t.Parallel()
	c := startShop(t, lsptest.Options{})
	c.Configure(object{"dialect": "oracle", "inlayHints": "no", "codeLens": false})
	if len(inlayHints(c, employeeFile)) == 0 || len(codeLenses(c, employeeFile)) > 0 {
		t.Error("a wrong setting should keep its default, and the others apply")
	}
	wantText(t, shown(t, c), `ormls.dialect is ignored: unknown dialect "oracle"`, "ormls.inlayHints is ignored: it must be true or false")
}

func TestConfigurationFileAppliesWithoutARestart(t *testing.T) {
	t.Parallel()
	const name = ".ormls.yaml"
	files := shopFiles(t)
	files["notes/notes.go"] = misspelled
	c := lsptest.Start(t, ormtest.Module(t, files), lsptest.Options{})
	write := func(text string) {
		ormtest.Write(t, c.Path(name), text)
		c.Changed(name)
	}
	wantFindings(t, c, "notes/notes.go"+typo)

	write("dialect: sqlite\nrules:\n  unknown-option: off\n")
	wantFindings(t, c)
	wantText(t, hover(c, employeeFile, "Engineer").Contents.Value, "SQLite, which comes from .ormls.yaml")

	write("dialect: oracle\n")
	if all := c.Diagnostics(name); len(all) != 1 || all[0].Range.Start != c.At(name, "oracle").Position {
		t.Errorf("a wrong dialect gave %+v", all)
	}
	wantText(t, shown(t, c), name, "oracle")

	must(t, os.Remove(c.Path(name)))
	c.Changed(name)
	wantFindings(t, c, "notes/notes.go"+typo)
}

func TestDriverInGoModChoosesTheDialect(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{"go.mod": "module notes\n", "notes.go": misspelled}), lsptest.Options{})
	if got := preview(c, object{}); got.Dialect != "postgresql" || !got.Assumed {
		t.Errorf("got %+v", got)
	}
	ormtest.Write(t, c.Path("go.mod"), "module notes\n\nrequire gorm.io/driver/mysql v1.6.0\n")
	c.Changed("go.mod")
	if got := preview(c, object{}); got.Dialect != "mysql" || got.Assumed {
		t.Errorf("got %+v", got)
	}
}
