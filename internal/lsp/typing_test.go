package lsp_test

import (
	"flag"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

var stride = flag.Int("stride", defaultStride, "in the long tests, wait for an analysis and a request after every `n`th edit")

var dialectLine = regexp.MustCompile(`(?m)^Dialect: (\w+)`)

// closers are what an editor adds when it pairs brackets and quotes.
var closers = map[rune]rune{'{': '}', '(': ')', '[': ']', '`': '`', '"': '"'}

func TestTypingEveryConformanceCase(t *testing.T) {
	t.Parallel()
	paths, err := filepath.Glob(filepath.Join(ormtest.Repository(), "testdata", "conformance", "*", "*.txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases: %v", err)
	}
	for i, path := range paths {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".txtar"), func(t *testing.T) {
			t.Parallel()
			files, comment := ormtest.Archive(t, path)
			var flags []string
			options := lsptest.Options{Forget: true}
			if match := dialectLine.FindStringSubmatch(comment); match != nil {
				settings := object{"dialect": match[1]}
				flags, options.InitializationOptions = []string{"--dialect", match[1]}, settings
			}
			c := lsptest.Start(t, ormtest.Module(t, map[string]string{}), options)
			names := slices.DeleteFunc(slices.Sorted(maps.Keys(files)), func(name string) bool { return filepath.Ext(name) != ".go" })
			for _, name := range names {
				if err := os.MkdirAll(filepath.Dir(c.Path(name)), 0o755); err != nil {
					t.Fatal(err)
				}
				typeFile(t, c, name, files[name], i%2 == 0)
				if c.Text(name) != files[name] {
					t.Fatalf("typed:\n%s", c.Text(name))
				}
			}
			unsaved := published(c)
			for _, name := range names {
				ormtest.Write(t, c.Path(name), files[name])
			}
			wantSame(t, unsaved, freshCheck(t, c.Dir, flags...))
		})
	}
}

// typeFile types a file character by character. With pairing, the code is mostly well formed and
// its tags are half written; without, it ends in the middle of a declaration.
func typeFile(t *testing.T, c *lsptest.Client, name, text string, pairing bool) {
	c.OpenText(name, "")
	typed := 0
	for offset, r := range text {
		key, ahead := string(r), c.Text(name)[offset:]
		switch closer, opens := closers[r]; {
		case strings.HasPrefix(ahead, key):
			continue // the editor types over what it added
		case pairing && opens:
			c.Type(name, offset, offset, key+string(closer))
		default:
			c.Type(name, offset, offset, key)
		}
		if typed++; typed%*stride == 0 {
			c.Flush(name)
			probes[typed / *stride % len(probes)](c, name, c.Range(name, offset, offset))
			checkPublished(t, c)
		}
	}
	c.Edit(name, len(text), len(c.Text(name)), "") // closers that were never wanted
	askEverything(c, name, len(text)/2)
}
