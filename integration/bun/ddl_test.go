package bun

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/ormtest"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first package of random models")
	packages  = flag.Int("packages", 25, "how many packages of random models to compare")
	versions  = flag.String("versions", "", "earlier versions of Bun to compare with, separated by commas")
)

// earlier has the versions that CI compares too: between them, they differ in every way that is followed since v1.1.10.
const earlier = "v1.1.16,v1.2.1,v1.2.15"

func models(t *testing.T, count int, faulty bool) map[string]string {
	files := map[string]string{"own/models.go": ormtest.Read(t, "testdata/models.go.txt")}
	for i := range uint64(count) {
		files[fmt.Sprintf("seed%d/models.go", *firstSeed+i)] = randomPackage(*firstSeed+i, faulty)
	}
	return files
}

func compareSound(t *testing.T, version string, count int) {
	tr := try(t, version, models(t, count, false))
	for id, real := range tr.answers["postgresql"] {
		if real.Panic != "" {
			t.Errorf("Bun panics on %s, which is meant to be sound: %s", id, real.Panic)
		}
	}
	tables := tr.compareDDL(t)
	if tables < 6*count+20 {
		t.Errorf("only %d tables were compared", tables)
	}
	t.Logf("compared %d tables in %d dialects, with and without foreign keys", tables, len(databases))
}

func TestDDLMatchesBun(t *testing.T) { compareSound(t, followed, *packages) }

func TestDDLMatchesEarlierVersions(t *testing.T) {
	list := *versions
	if list == "" && os.Getenv("CI") != "" {
		list = earlier
	}
	if list == "" {
		t.Skip("it builds several versions of Bun; run it with -versions " + earlier)
	}
	for version := range strings.SplitSeq(list, ",") {
		t.Run(version, func(t *testing.T) { compareSound(t, version, *packages/4) })
	}
}

func TestRandomMistakesPanicAsReported(t *testing.T) {
	tr := try(t, followed, models(t, *packages, true))
	tr.compareDDL(t)
	panics := tr.comparePanics(t)
	if panics < *packages {
		t.Errorf("only %d models made Bun panic", panics)
	}
	t.Logf("Bun panics on %d of %d models", panics, len(tr.models))
}

func TestMarkedCasesPanicAsReported(t *testing.T) {
	files := map[string]string{}
	for _, glob := range []string{"internal/orms/bun/testdata/*.txtar", "testdata/conformance/reported/bun-*.txtar"} {
		paths, _ := filepath.Glob(filepath.Join(ormtest.Repository(), glob))
		for _, path := range paths {
			archive, comment := ormtest.Archive(t, path)
			if _, ownModule := archive["go.mod"]; ownModule || strings.Contains(comment, "Broken: true") {
				continue
			}
			dir := strings.NewReplacer("-", "", ".txtar", "").Replace(filepath.Base(path))
			for name, text := range archive {
				if strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") {
					// A corrected copy gets a database of its own.
					name = strings.Replace(dir+"/"+name, "/fixed/", "fixed/", 1)
					files[name] = strings.ReplaceAll(text, `"`+ormtest.ModulePath, `"`+ormtest.ModulePath+"/"+dir)
				}
			}
		}
	}
	tr := try(t, followed, files)
	if panics := tr.comparePanics(t); panics < 25 {
		t.Errorf("only %d models made Bun panic", panics)
	}
}
