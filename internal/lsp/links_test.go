package lsp_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

func TestFolderAndFileThroughDifferentPaths(t *testing.T) {
	t.Parallel()
	for _, way := range []struct{ folder, file string }{{"link", "one/notes.go"}, {"one", "link/notes.go"}} {
		dir := twoModules(t)
		if err := os.Symlink(filepath.Join(dir, "one"), filepath.Join(dir, "link")); err != nil {
			ormtest.Missing(t, "symbolic links: "+err.Error())
		}
		c := lsptest.Start(t, dir, lsptest.Options{Folders: []string{way.folder}})
		wantFindings(t, c, way.folder+"/notes.go"+typo)
		c.Open(way.file)
		wantFindings(t, c, way.file+typo)
		if sql := preview(c, object{}).SQL; strings.Count(sql, "CREATE TABLE") != 1 {
			t.Errorf("with the folder %s, the preview is\n%s", way.folder, sql)
		}
		c.Replace(way.file, "uniqe", "unique")
		wantFindings(t, c)
		c.Save(way.file)
		c.Close(way.file)
		wantFindings(t, c)
	}
}
