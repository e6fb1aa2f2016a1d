package gorm

import (
	"flag"
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/integration/dbtest"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source/finding"
)

var (
	firstSeed = flag.Uint64("seed", 1, "the seed of the first random package")
	seeds     = flag.Uint64("seeds", 80, "how many random packages to try")
)

func archived(t *testing.T, name string) map[string]string {
	files, _ := ormtest.Archive(t, "testdata/"+name+".txtar")
	sources := map[string]string{}
	for file, text := range files {
		sources[path.Dir(file)] = text
	}
	return sources
}

func TestPreviewIsWhatAutoMigrateEmits(t *testing.T) {
	runTrials(t, followed, archived(t, "models"), func(t *testing.T, tr *trial) {
		if tr.Failure != "" {
			t.Fatalf("GORM fails: %s", tr.Failure)
		}
		tr.compare(t)
		// A schema's name and a plug-in are the server's business.
		if !strings.Contains(tr.source, `"public.`) && !strings.Contains(tr.source, "WITH PARSER") {
			tr.execute(t)
		}
	})
}

func TestEachFailureOfTheParserIsAnError(t *testing.T) {
	runTrials(t, followed, archived(t, "failures"), func(t *testing.T, tr *trial) {
		if tr.Failure == "" {
			t.Fatal("GORM does not fail")
		}
		tr.compare(t)
	})
}

func TestRandomModels(t *testing.T) {
	sources := map[string]string{}
	for seed := *firstSeed; seed < *firstSeed+*seeds; seed++ {
		sources[fmt.Sprint("seed", seed)] = randomPackage(seed)
	}
	runTrials(t, followed, sources, func(t *testing.T, tr *trial) {
		tr.compare(t)
		tr.execute(t)
	})
}

// execute checks that a real database takes the preview, unless a finding warns of trouble.
func (tr *trial) execute(t *testing.T) {
	if slices.Contains(dbtest.Dialects, tr.dialect) && !tr.reports(finding.Warning) {
		dbtest.New(t, tr.dialect).Run(t, tr.preview...)
	}
}
