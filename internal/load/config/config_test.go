package config_test

import (
	"encoding/binary"
	"errors"
	"fmt"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/ormls/ormls/internal/load/config"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source/finding"
	"github.com/ormls/ormls/internal/sql/dialect"
)

var (
	codes = []string{"unknown-option", "missing-primary-key"}
	root  = filepath.FromSlash("/repo")
)

func parse(text string) (*config.Config, error) {
	return config.Parse(filepath.Join(root, config.FileName), []byte(text), codes)
}

// testdata/v1.yaml has every key of the first format. Later releases must read it the same.
func TestFirstFormat(t *testing.T) {
	c, err := parse(ormtest.Read(t, "testdata/v1.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	for file, want := range map[string]dialect.Dialect{
		"a.go": dialect.PostgreSQL, "billing/a.go": dialect.MySQL, "billing/cache/a.go": dialect.SQLite, "billings/a.go": dialect.PostgreSQL,
	} {
		if got := c.DialectOf(filepath.Join(root, file)); got != want {
			t.Errorf("dialect of %s = %v, want %v", file, got, want)
		}
	}
	if !c.Excludes(filepath.Join(root, "légacy/x/a.go")) || !c.Excludes(filepath.Join(root, "a/b_gen.go")) || c.Excludes(filepath.Join(root, "a/b.go")) {
		t.Errorf("exclude = %v", c.Exclude)
	}
	want := config.Config{
		Path: c.Path, Dialect: dialect.PostgreSQL, Dialects: c.Dialects, Exclude: c.Exclude,
		BuildTags: []string{"enterprise", "sqlite"},
		Rules:     map[finding.Code]finding.Severity{"unknown-option": finding.Error, "missing-primary-key": finding.Off},
		GORM: config.GORM{
			SingularTable: new(true), TablePrefix: new("app_"), NoLowerCase: new(false),
			DisableForeignKeys: new(true), IgnoreRelationships: new(false), DefaultStringSize: new(191),
		},
		Bun: config.Bun{ForeignKeys: new(true)},
	}
	if !reflect.DeepEqual(*c, want) {
		t.Errorf("got %+v\nwant %+v", *c, want)
	}
}

func TestEncodings(t *testing.T) {
	clean := ormtest.Read(t, "testdata/v1.yaml")
	want, _ := parse(clean)
	inUTF16 := func(text string, order binary.AppendByteOrder) string {
		var encoded []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			encoded = order.AppendUint16(encoded, unit)
		}
		return string(encoded)
	}
	crlf := strings.ReplaceAll(clean, "\n", "\r\n")
	for name, text := range map[string]string{
		"BOM": "\uFEFF" + clean, "CRLF": crlf, "CR": strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16LE": inUTF16("\uFEFF"+crlf, binary.LittleEndian), "UTF-16BE": inUTF16("\uFEFF"+clean, binary.BigEndian),
		"UTF-16LE with no BOM": inUTF16(clean, binary.LittleEndian), "UTF-16BE with no BOM": inUTF16(clean, binary.BigEndian),
		"Windows-1252": strings.ReplaceAll(clean, "é", "\xe9"), "document marks": "---\n" + clean + "---\n",
	} {
		if got, err := parse(text); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", name, got, err)
		}
	}
}

func TestEmptyValuesAreUnset(t *testing.T) {
	for _, text := range []string{"", "# nothing\n", "---\n", "dialect:\nrules:\nexclude:\ngorm:\n  table_prefix:\n"} {
		if c, err := parse(text); err != nil || !reflect.DeepEqual(*c, config.Config{Path: c.Path}) {
			t.Errorf("%q: got %+v, %v", text, c, err)
		}
	}
}

func TestMistakes(t *testing.T) {
	for text, want := range map[string]string{
		"\ndialct: mysql":                  `2:1: unknown key "dialct" in the configuration; did you mean "dialect"?`,
		"buildTags: [a]":                   `1:1: unknown key "buildTags" in the configuration; did you mean "build_tags"?`,
		"gorm:\n  SingularTable: true":     `2:3: unknown key "SingularTable" in gorm; did you mean "singular_table"?`,
		"bun:\n  x: 1":                     `2:3: unknown key "x" in bun; use one of foreign_keys`,
		"rules:\n  unknown-opton: off":     `2:3: unknown code "unknown-opton"; did you mean "unknown-option"?`,
		"rules:\n  unknown-option: warn":   `2:19: unknown severity "warn" for unknown-option; use one of off, hint, warning, error`,
		"rules:\n  unknown-option: [off]":  `2:19: a single value is expected here`,
		"rules: [unknown-option]":          `1:8: rules must be lines of the form key: value`,
		"dialect: mysq":                    `1:10: unknown dialect "mysq"; did you mean "mysql"?`,
		"dialect: mysql\ndialect: sqlite":  `2:1: "dialect" is already set on line 1`,
		"dialect:mysql":                    `1:1: the configuration must be lines of the form key: value`,
		"build_tags: [-toolexec=x]":        `1:14: "-toolexec=x" is not a build tag`,
		"exclude: [../x]":                  `1:11: "../x" is no valid pattern`,
		"exclude:\n  - *_gen.go":           `put a pattern that starts with * in quotes`,
		"exclude:\n  - **/gen":             `put a pattern that starts with * in quotes`,
		"gorm:\n\tsingular_table: true":    `2:1: this is not valid YAML: found character that cannot start any token; indent with spaces`,
		"dialect:\u00a0mysql\nrules: {}":   `1:1: this is not valid YAML: mapping values are not allowed in this context; this line has a no-break space`,
		"```yaml\ndialect: mysql\n```":     "remove the ``` lines",
		"gorm:\n  singular_table: maybe":   `2:19: true or false is expected here`,
		"gorm:\n  default_string_size: -1": `2:24: a whole number is expected here`,
		"future: 1\nversion: 2":            `2:10: this ormls reads version 1 of the format, not 2`,
		"dialect: mysql\n---\nrules:":      `3:1: this is a second YAML document`,
		"exclude: &a [*a]":                 `a single value is expected here`,
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %s", text, err, want)
		}
	}
}

func TestPatterns(t *testing.T) {
	for _, test := range []struct {
		glob, file string
		want       bool
	}{
		{"gen", "a/gen/b/c.go", true}, {"gen", "general/c.go", false}, {"./gen", "a/gen/c.go", false},
		{"a/gen/", "a/gen/c.go", true}, {"a/**/c.go", "a/c.go", true}, {"a/**/c.go", "a/x/y/c.go", true},
		{"./a/...", "a/b/c.go", true}, {"*.pb.go", "a/b.pb.go", true}, {"a/*.go", "a/b/c.go", false},
		{`a\gen`, "a/gen/c.go", true}, {".", "a.go", true}, {"**", "../elsewhere/a.go", false},
	} {
		pattern, err := config.ParsePattern(root, test.glob)
		if got := pattern.Match(filepath.Join(root, test.file)); err != nil || got != test.want {
			t.Errorf("%q on %s = %v, %v", test.glob, test.file, got, err)
		}
	}
}

func TestFindSearchesUpwardsFromEachModule(t *testing.T) {
	dir := ormtest.Module(t, map[string]string{
		".ormls.yaml":        "dialect: mysql\nbuild_tags: [shared]",
		"work/b/.ormls.yaml": "dialect: sqlite\nbuild_tags: [own]\nexclude: [gen]",
	})
	a, b := filepath.Join(dir, "work", "a"), filepath.Join(dir, "work", "b")
	c, err := config.Find(filepath.Join(dir, "work"), []string{a, b}, codes)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprint(c.DialectOf(filepath.Join(a, "x.go")), c.DialectOf(filepath.Join(b, "x.go")), c.BuildTags,
		c.Excludes(filepath.Join(a, "gen", "x.go")), c.Excludes(filepath.Join(b, "gen", "x.go")))
	if want := "mysql sqlite [shared own] false true"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestFindRefusesWhatItWouldOverlook(t *testing.T) {
	for name, want := range map[string]string{".ormls.yml": "rename it to .ormls.yaml", ".ormls.yaml/x": "not a regular file"} {
		c, err := config.Find(ormtest.Module(t, map[string]string{name: ""}), nil, codes)
		if c == nil || err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, %v", name, c, err)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(ormtest.Read(f, "testdata/v1.yaml"))
	f.Add("a: &a [*a]\n<<: *a\n? [x]\n: y")
	f.Fuzz(func(t *testing.T, text string) {
		c, err := parse(text)
		if mistake, placed := errors.AsType[*config.Error](err); (c == nil) == (err == nil) || err != nil && (!placed || mistake.Line < 1) {
			t.Errorf("got %v, %v", c, err)
		}
	})
}
