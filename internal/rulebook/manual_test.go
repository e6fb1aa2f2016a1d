package rulebook

import "testing"

func TestSourceKeepsSQLQuotes(t *testing.T) {
	got := Source("type T struct {\nA string 'orm:\"server_default:'a'\"' // it's so\nB rune\n}")
	if want := "type T struct {\n\tA string `orm:\"server_default:'a'\"` // it's so\n\tB rune\n}"; got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}
