//go:build unix

package editors

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/ormls/ormls/internal/ormtest"
)

// patience is how long a busy machine may take to show something.
const patience = 2 * time.Minute

// A terminal runs an editor in a tmux server of its own.
type terminal struct {
	t            *testing.T
	tmux, socket string
}

// newHome returns a folder for an editor's settings. The test's own would not do: its path may be
// too long for a socket, and the test would fail if gopls, which outlives the editor, still wrote there.
func newHome(t *testing.T) string {
	home, err := os.MkdirTemp("", "home")
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(home) })
	return home
}

// openTerminal runs a command in the project, with ormls and gopls on PATH and its settings in home.
func openTerminal(t *testing.T, home string, command ...string) *terminal {
	gopls := filepath.Dir(ormtest.Tool(t, "ORMLS_GOPLS", "gopls"))
	term := &terminal{t, ormtest.Tool(t, "ORMLS_TMUX", "tmux"), filepath.Join(home, "socket")}
	env := []string{pathWithOrmls(t) + string(filepath.ListSeparator) + gopls, "HOME=" + home, "XDG_CONFIG_HOME=" + home, "LANG=C.UTF-8"}
	for _, name := range []string{"GOCACHE", "GOENV", "GOMODCACHE"} { // they depend on the home
		env = append(env, name+"="+strings.TrimSpace(ormtest.Go(t, "", "env", name)))
	}
	run(t, project(t), env, term.tmux, append([]string{"-S", term.socket, "-f", os.DevNull, "new-session", "-d", "-x", "180", "-y", "60"}, command...)...)
	t.Cleanup(func() {
		_ = exec.Command(term.tmux, "-S", term.socket, "kill-server").Run() // it has ended with the editor, if that has
	})
	return term
}

func (term *terminal) do(args ...string) string {
	term.t.Helper()
	return run(term.t, "", nil, term.tmux, append([]string{"-S", term.socket}, args...)...)
}

// press sends keys by tmux's names, such as Enter, and any other word as text.
func (term *terminal) press(keys ...string) {
	term.t.Helper()
	term.do(append([]string{"send-keys", "--"}, keys...)...)
}

// sees waits until the screen matches a pattern.
func (term *terminal) sees(pattern string) {
	term.t.Helper()
	if screen, ok := term.shows(pattern, patience); !ok {
		term.t.Fatalf("gave up waiting for %s in\n%s", pattern, screen)
	}
}

// until repeats keys until the screen matches a pattern: an editor does not ask a server that is still starting.
func (term *terminal) until(pattern string, keys ...string) {
	term.t.Helper()
	for deadline := time.Now().Add(patience); ; {
		term.press(keys...)
		if screen, ok := term.shows(pattern, patience/20); ok {
			return
		} else if time.Now().After(deadline) {
			term.t.Fatalf("gave up pressing %q for %s in\n%s", keys, pattern, screen)
		}
	}
}

func (term *terminal) shows(pattern string, within time.Duration) (screen string, ok bool) {
	term.t.Helper()
	wanted, deadline := regexp.MustCompile(pattern), time.Now().Add(within)
	for range time.Tick(100 * time.Millisecond) {
		screen = term.do("capture-pane", "-p")
		if ok = wanted.MatchString(screen); ok || time.Now().After(deadline) {
			break
		}
	}
	return screen, ok
}
