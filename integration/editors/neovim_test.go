package editors

import (
	"path/filepath"
	"strings"
	"testing"

	"golang.org/x/mod/semver"

	"github.com/ormls/ormls/internal/ormtest"
)

// TestNeovim runs each scene in every Neovim that ORMLS_NVIM lists.
func TestNeovim(t *testing.T) {
	for _, nvim := range filepath.SplitList(ormtest.Tool(t, "ORMLS_NVIM", "nvim")) {
		version, _, _ := strings.Cut(strings.TrimPrefix(run(t, "", nil, nvim, "--version"), "NVIM "), "\n")
		t.Run(version, func(t *testing.T) {
			if semver.Compare(semver.MajorMinor(version), "v0.10") < 0 {
				ormtest.Missing(t, "the plugin needs Neovim 0.10; see .ci/setup/editors.sh")
			}
			for _, scene := range []string{"conflict", "preview", "completion", "query", "setup", "quit", "link", "generate"} {
				t.Run(scene, func(t *testing.T) { playInNeovim(t, nvim, scene) })
			}
			t.Run("gopls", func(t *testing.T) {
				playInNeovim(t, nvim, "gopls", "ORMLS_GOPLS="+ormtest.Tool(t, "ORMLS_GOPLS", "gopls"))
			})
		})
	}
}

func playInNeovim(t *testing.T, nvim, scene string, env ...string) {
	state := t.TempDir()
	env = append(env, pathWithOrmls(t), "XDG_STATE_HOME="+state, "XDG_DATA_HOME="+state)
	tests := filepath.Join(client("nvim"), "test")
	run(t, project(t), env, nvim, "--clean", "-n", "-l", filepath.Join(tests, "play.lua"), filepath.Join(tests, "scenes", scene+".lua"))
}

func TestLuaLint(t *testing.T) {
	run(t, client("nvim"), nil, ormtest.Tool(t, "ORMLS_LUACHECK", "luacheck"), "--no-color", "--quiet", ".")
}
