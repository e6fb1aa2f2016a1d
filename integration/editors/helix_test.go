//go:build unix

package editors

import (
	"path/filepath"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

func TestHelix(t *testing.T) {
	home, recipes := newHome(t), ormtest.Recipes(t, "editors.md", "Helix", "toml")
	ormtest.Write(t, filepath.Join(home, "helix", "languages.toml"), recipes[0])
	ormtest.Write(t, filepath.Join(home, "helix", "config.toml"), recipes[1])
	helix := openTerminal(t, home, ormtest.Tool(t, "ORMLS_HELIX", "hx"), "--log", filepath.Join(home, "log"), "shop/shop.go")
	helix.sees(`Email +string varchar\(100\) NULL .gorm`)
	helix.sees(`\[\]Order has many, by customer_id`)

	helix.press("/size", "Enter", "csiez")
	helix.until("NOR ", "Escape")
	helix.sees(`did you mean "size"`)
	helix.until(`(?s)Change to size.*Preview SQL.*Browse documentation`, "Space", "a") // the last is gopls's
	helix.press("Enter")
	helix.sees(`gorm:"size:100"`)

	helix.press("/100", "Enter", "a", `\;`, "no")
	helix.until(`not null +property`, "C-x")
	helix.press("Tab", "Enter")
	helix.until("NOR ", "Escape")
	helix.sees(`varchar\(100\) NOT NULL .gorm:"size:100;not null"`)

	helix.press("/Order$", "Enter")
	helix.until(`NOR .* 14:\d+`, "gd") // gopls still answers
	helix.until(`(?s)\[1/2\] ormls.*CREATE TABLE "orders"`, "Space", "k")
	helix.until(`Preview SQL`, "Space", "a")
	helix.press("Enter")
	helix.sees(`(?s)CREATE TABLE "orders".*NOR .*Order\.sql`)
}
