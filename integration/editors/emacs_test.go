//go:build unix

package editors

import (
	"path/filepath"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

func TestEmacs(t *testing.T) {
	program, home := ormtest.Tool(t, "ORMLS_EMACS", "emacs"), newHome(t)
	const probe = `(progn (package-initialize) (princ (and (seq-every-p 'locate-library '("lsp-mode" "go-mode" "flycheck")) t)))`
	if run(t, "", []string{"HOME=" + home}, program, "--batch", "--eval", probe) == "nil" {
		ormtest.Missing(t, "Emacs lacks lsp-mode, go-mode or Flycheck; see .ci/setup/editors.sh")
	}
	// No compiling in the background, no question about the project's root, and time for gopls to load.
	const harness = `(setq native-comp-deferred-compilation nil lsp-auto-guess-root t inhibit-startup-screen t auto-save-default nil lsp-response-timeout 120)
		(setq project-find-functions (list (lambda (dir) (cons 'transient (locate-dominating-file dir "go.mod")))))`
	ormtest.Write(t, filepath.Join(home, ".emacs.d", "early-init.el"), harness)
	ormtest.Write(t, filepath.Join(home, ".emacs.d", "init.el"), ormtest.Recipes(t, "editors.md", "Emacs", "elisp")[0])
	emacs := openTerminal(t, home, program, "-nw", "shop/shop.go")
	emacs.sees(`LSP.*\[gopls:\d+\]`)
	emacs.sees(`LSP.*\[ormls:\d+\]`)

	emacs.press("C-s", "size", "Enter", "BSpace", "BSpace", "ez", "M-<")
	emacs.sees(`FlyC:0.1`)
	emacs.press("C-c", "!", "n", "C-c", "!", "l")
	emacs.sees(`has no option "siez"`) // the list cuts the rest off
	emacs.act("Change to size")
	emacs.sees(`gorm:"size:100"`)

	emacs.press("C-s", "100", "Enter", `\;`)
	emacs.until(`not null \(Property\)`, "C-M-i")
	emacs.press("not null", "C-x", "1", "C-r", "Email", "Enter")
	emacs.until(`(?s)customers.email.*varchar\(100\) NOT NULL.*lsp-help`, "M-x", "lsp-describe-thing-at-point", "Enter")

	emacs.act("Preview SQL")
	emacs.until(`CREATE TABLE "customers"|the preview is in .*Customer\.sql`, "C-h", "e") // by the version of lsp-mode
}

// act runs a code action in Emacs.
func (term *terminal) act(title string) {
	term.t.Helper()
	term.press("M-x", "lsp-execute-code-action", "Enter")
	term.sees("Select code action")
	term.press(title, "Enter")
}
