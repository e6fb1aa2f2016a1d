//go:build unix

package lsp_test

import (
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"go.lsp.dev/protocol"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

// A process is the built binary, serving a client.
type process struct {
	*lsptest.Client
	command *exec.Cmd
	stdin   io.Closer
}

func startBinary(t *testing.T, dir string, options lsptest.Options, environment ...string) *process {
	t.Helper()
	command := exec.CommandContext(t.Context(), ormtest.Binary(t), "serve", "--stdio")
	command.Env = append(os.Environ(), environment...)
	stdin, err := command.StdinPipe()
	must(t, err)
	stdout, err := command.StdoutPipe()
	must(t, err)
	must(t, command.Start())
	t.Cleanup(func() { _ = command.Wait() }) // the test's context has killed it, if nothing else did
	return &process{lsptest.Connect(t, dir, stdout, stdin, options), command, stdin}
}

func (p *process) wantExit(t *testing.T, status int) {
	t.Helper()
	timer := time.AfterFunc(lsptest.Patience, func() { _ = p.command.Process.Kill() })
	defer timer.Stop()
	if err := p.command.Wait(); p.command.ProcessState.ExitCode() != status {
		t.Errorf("the server ended with %v, want status %d", err, status)
	}
}

// A model whose import only the go command can find.
const importsTheUnknown = "package notes\n\nimport \"example.com/money\"\n\ntype Note struct {\n" +
	"\tID uint `gorm:\"primaryKey;uniqe\"`\n\tPrice money.Amount\n}\n"

func moduleThatNeedsGo(t *testing.T) string {
	return ormtest.Module(t, map[string]string{"go.mod": "module notes\n\nrequire example.com/money v1.0.0\n", "notes.go": importsTheUnknown})
}

func TestExitLeavesNoChild(t *testing.T) {
	t.Parallel()
	for name, test := range map[string]struct {
		leave  func(p *process, editor *exec.Cmd)
		status int
	}{
		"shutdown and exit": {leave: func(p *process, _ *exec.Cmd) {
			p.Call(protocol.MethodShutdown, nil, nil)
			p.Notify(protocol.MethodExit, nil)
		}},
		"exit alone":   {func(p *process, _ *exec.Cmd) { p.Notify(protocol.MethodExit, nil) }, 1},
		"end of input": {leave: func(p *process, _ *exec.Cmd) { p.stdin.Close() }},
		"SIGTERM":      {leave: func(p *process, _ *exec.Cmd) { _ = p.command.Process.Signal(syscall.SIGTERM) }},
		"the editor dies": {leave: func(_ *process, editor *exec.Cmd) {
			_ = editor.Process.Kill()
			_ = editor.Wait()
		}},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			// A go command that never ends, so that it is running when the client goes.
			bin := t.TempDir()
			must(t, os.WriteFile(filepath.Join(bin, "go"), []byte("#!/bin/sh\necho $$ >> \"$0.pid\"\nexec sleep 600\n"), 0o755))
			editor := exec.CommandContext(t.Context(), "sleep", "600")
			must(t, editor.Start())
			t.Cleanup(func() { _ = editor.Wait() })

			p := startBinary(t, moduleThatNeedsGo(t), lsptest.Options{ProcessID: editor.Process.Pid}, "PATH="+bin+":"+os.Getenv("PATH"))
			children := func() []string {
				text, _ := os.ReadFile(filepath.Join(bin, "go.pid"))
				return strings.Fields(string(text))
			}
			p.Eventually("the go command to start", func() bool { return len(children()) > 0 })
			test.leave(p, editor)
			p.wantExit(t, test.status)
			for _, child := range children() {
				pid, err := strconv.Atoi(child)
				if must(t, err); !errors.Is(syscall.Kill(pid, 0), syscall.ESRCH) {
					t.Errorf("the go command, process %d, outlived the server", pid)
				}
			}
		})
	}
}

func TestNoGoCommand(t *testing.T) {
	t.Parallel()
	p := startBinary(t, moduleThatNeedsGo(t), lsptest.Options{}, "PATH="+t.TempDir())
	wantText(t, strings.Join(findings(p.Client), "\n"), "notes.go"+typo)
	wantText(t, hover(p.Client, "notes.go", "Note").Contents.Value, "CREATE TABLE")
	wantText(t, shown(t, p.Client), "example.com/money", "PATH")
}
