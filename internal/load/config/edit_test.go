package config_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestSaveDialect(t *testing.T) {
	for _, test := range []struct{ before, after, refusal string }{
		{before: "", after: "dialect: mysql\n"},
		{before: "# ours", after: "# ours\ndialect: mysql\n"},
		{before: "\uFEFFexclude:\r\n  - é\r\n", after: "\uFEFFexclude:\r\n  - é\r\ndialect: mysql\r\n"},
		{before: "dialect:  'sqlite' # sqlite for now\nversion: 1\n", after: "dialect:  'mysql' # sqlite for now\nversion: 1\n"},
		{before: "dialect:\nversion: 1\n", after: "dialect: mysql\nversion: 1\n"},
		{before: "dialect:\n  cache: sqlite\n", after: "dialect:\n  default: mysql\n  cache: sqlite\n"},
		{before: "dialect: {é: sqlite, default: sqlite}\n", after: "dialect: {é: sqlite, default: mysql}\n"},
		{before: "{version: 1}\n", after: "{dialect: mysql, version: 1}\n"},
		{before: "dialect:\n  '**': sqlite\n", refusal: "set dialect: mysql there yourself"},
		{before: "# caf\xe9\n", refusal: "set dialect: mysql there yourself"},
		{before: "dialekt: sqlite\n", refusal: "dialekt"},
	} {
		path := filepath.Join(t.TempDir(), config.FileName)
		if test.before != "" {
			if err := os.WriteFile(path, []byte(test.before), 0o600); err != nil {
				t.Fatal(err)
			}
		}
		err := config.SaveDialect(path, dialect.MySQL, nil)
		if test.refusal != "" {
			test.after = test.before
		}
		text, _ := os.ReadFile(path)
		if string(text) != test.after || (err != nil) != (test.refusal != "") || err != nil && !strings.Contains(err.Error(), test.refusal) {
			t.Errorf("%q became %q, with the error %v", test.before, text, err)
		}
	}
}
