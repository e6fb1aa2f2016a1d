package gorm

import (
	"flag"
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/mod/semver"
)

// A release is a version of GORM with the drivers of its time.
type release struct{ gorm, postgres, mysql, sqlite, sqlserver string }

// followed stands for the versions that this module requires.
var followed release

var earlier = []release{
	{"v1.21.9", "v1.1.0", "v1.1.0", "v1.1.4", "v1.0.7"},
	{"v1.21.16", "v1.1.2", "v1.1.2", "v1.1.6", "v1.1.0"},
	{"v1.23.8", "v1.3.8", "v1.3.5", "v1.3.6", "v1.4.1"},
	{"v1.24.5", "v1.4.8", "v1.4.7", "v1.4.4", "v1.4.1"},
	{"v1.25.5", "v1.5.4", "v1.5.2", "v1.5.4", "v1.5.1"},
	{"v1.25.12", "v1.5.11", "v1.5.7", "v1.5.7", "v1.5.1"},
	{"v1.30.5", "v1.6.0", "v1.6.0", "v1.6.0", "v1.5.1"},
}

// inCI are the earlier releases that CI compares.
const inCI = "v1.21.16,v1.25.5"

var versions = flag.String("versions", "", `earlier versions of GORM to compare with, separated by commas, or "all"`)

func (r release) replacements() (text string) {
	for module, version := range map[string]string{
		"gorm": r.gorm, "driver/postgres": r.postgres, "driver/mysql": r.mysql, "driver/sqlite": r.sqlite, "driver/sqlserver": r.sqlserver,
	} {
		text += fmt.Sprintf("\nreplace gorm.io/%s => gorm.io/%[1]s %s\n", module, version)
	}
	return text
}

// newerNames has the first version of GORM with each name that some of the models use.
var newerNames = map[string]string{
	"`lines`":           "v1.25.0", // earlier drivers quote a name twice
	"dst reflect.Value": "v1.23.0", "RegisterSerializer": "v1.23.0", "schema.Namer": "v1.24.0",
	"IgnoreRelationshipsWhenMigrating": "v1.24.3", "IdentifierMaxLength": "v1.25.2",
}

// datatypes matches the uses of gorm.io/datatypes, which builds only with the latest GORM.
var datatypes = regexp.MustCompile(`datatypes\.\w+(\[[^ ]+\])?`)

// compilable returns the packages that a release can build.
func (r release) compilable(sources map[string]string) map[string]string {
	for name, text := range sources {
		sources[name] = datatypes.ReplaceAllString(strings.Replace(text, `"gorm.io/datatypes"`, "", 1), "[]byte")
		for word, since := range newerNames {
			if strings.Contains(text, word) && semver.Compare(r.gorm, since) < 0 {
				delete(sources, name)
			}
		}
	}
	return sources
}

func TestEarlierReleases(t *testing.T) {
	list := *versions
	if list == "" && os.Getenv("CI") != "" {
		list = inCI
	}
	if list == "" {
		t.Skip("it builds several versions of GORM; run it with -versions " + inCI)
	}
	for _, r := range earlier {
		if list != "all" && !slices.Contains(strings.Split(list, ","), r.gorm) {
			continue
		}
		t.Run(r.gorm, func(t *testing.T) {
			sources := archived(t, "models")
			maps.Copy(sources, archived(t, "releases"))
			for seed := *firstSeed; seed < *firstSeed+*seeds/4; seed++ {
				sources[fmt.Sprint("seed", seed)] = randomPackage(seed)
			}
			runTrials(t, r, r.compilable(sources), func(t *testing.T, tr *trial) { tr.compare(t) })
		})
	}
}
