package lsp_test

import (
	"strings"
	"testing"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/load/program"
	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

const outdated = program.GeneratedHeader + "\n\npackage albums\n"

func startWithStaleFile(t *testing.T, options lsptest.Options) (c *lsptest.Client, onDisk func() string) {
	files, _ := ormtest.Archive(t, "testdata/sessions.txtar")
	files[program.GeneratedName] = outdated
	c = lsptest.Start(t, ormtest.Module(t, files), options)
	c.Open("albums.go", program.GeneratedName)
	wantList(t, "the findings", findings(c), "albums.go stale-generated Album")
	return c, func() string { return ormtest.Read(t, c.Path(program.GeneratedName)) }
}

func TestFixWritesTheGeneratedFile(t *testing.T) {
	t.Parallel()
	c, onDisk := startWithStaleFile(t, lsptest.Options{})
	c.Save("albums.go")
	command := actionsAt(c, "albums.go", "Album struct", "quickfix")[0].Command
	if onDisk() != outdated {
		t.Fatal("the file was written unasked")
	}
	c.Call(protocol.MethodWorkspaceExecuteCommand, protocol.ExecuteCommandParams{Command: command.Command, Arguments: command.Arguments}, nil)
	wantText(t, onDisk(), "var AlbumFields")
	wantList(t, "the findings, though the file's buffer is old", findings(c))

	c.Replace("albums.go", "Name     orm", "Length orm.Mapped[int]\nName     orm")
	wantList(t, "the findings", findings(c), "albums.go stale-generated Track")
}

func TestGenerateOnSave(t *testing.T) {
	t.Parallel()
	c, onDisk := startWithStaleFile(t, lsptest.Options{InitializationOptions: lsptest.Object{"generateOnSave": true}})
	c.Replace("albums.go", "Name     orm", "Length orm.Mapped[int]\nName     orm")
	c.Save("albums.go")
	c.Eventually("the file has the new field", func() bool { return strings.Contains(onDisk(), "Length") && len(findings(c)) == 0 })
}
