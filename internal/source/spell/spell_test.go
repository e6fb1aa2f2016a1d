package spell_test

import (
	"testing"

	"github.com/ormls/ormls/internal/source/spell"
)

func TestNearest(t *testing.T) {
	candidates := []string{"primaryKey", "unique", "uniqueIndex", "index", "size", "site"}
	for _, test := range []struct {
		word, want string
		evident    bool
	}{
		{"uniqe", "unique", true}, {"idnex", "index", true}, {"PRIMARY_KEY", "primaryKey", true},
		{"unique index", "uniqueIndex", true}, {"sixe", "size", false}, {"column", "", false}, {"x", "", false}, {"", "", false},
	} {
		got, ok := spell.Nearest(test.word, candidates)
		if _, evident := spell.Evident(test.word, candidates); got != test.want || ok != (got != "") || evident != test.evident {
			t.Errorf("%q: got %q, evident %v", test.word, got, evident)
		}
	}
}
