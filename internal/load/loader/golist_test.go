package loader_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/source"
)

// agreeWithGoList checks that a load in a directory reads just the files that the go command would build.
func agreeWithGoList(t *testing.T, dir string, settings ...string) {
	t.Helper()
	for _, name := range []string{"GOFLAGS", "GOWORK", "CGO_ENABLED"} {
		t.Setenv(name, "")
	}
	for _, setting := range append([]string{"GOPROXY=off", "GOENV=off", "GOTOOLCHAIN=local"}, settings...) {
		name, value, _ := strings.Cut(setting, "=")
		t.Setenv(name, strings.ReplaceAll(value, "$PWD", dir))
	}
	t.Chdir(dir)
	const format = `{{if not .Standard}}{{range .GoFiles}}{{$.Dir}}/{{.}}|{{end}}{{range .CgoFiles}}{{$.Dir}}/{{.}}|{{end}}{{end}}`
	list := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", format, "work")
	list.Stderr = os.Stderr
	output, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	want := strings.FieldsFunc(filepath.FromSlash(string(output)), func(r rune) bool { return r == '|' || r == '\n' })
	root, _ := loader.Root(dir)
	var got []string
	for _, layout := range load(t, loader.New(root)).Files.Matching("all", func(*source.Layout) bool { return true }) {
		got = append(got, layout.File.Path)
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		t.Errorf("ormls reads\n%s\ngo list gives\n%s", strings.Join(got, "\n"), strings.Join(want, "\n"))
	}
}

func TestConstraintsAgreeWithGoList(t *testing.T) {
	model := "type T struct { ID int `gorm:\"index\"` }\n"
	files := map[string]string{
		"go.mod":  "module example.com/app\ngo 1.25\nignore (\n\tapp/gen\n\t./rooted\n\tany/where\n)\n",
		"cgo.go":  "package app\nimport \"C\"\n" + model,
		"doc.go":  "package documentation\n" + model,
		"old.go":  "// +build pro,!cloud windows\n\npackage app\n" + model,
		"late.go": "package app\n\n//go:build never\n\n" + model,
		"bom.go":  "\uFEFF//go:build pro\r\n\r\npackage app\r\n" + model,
		"long.go": "/* a licence\n//go:build never\n*/\n\n//go:build !pro\n\npackage app\n" + model,
		"go.env":  "GOOS=plan9\nGOOS=windows\nGOARCH=arm64\nGOFLAGS=-tags=cloud\n",
	}
	for i, expression := range []string{
		"pro", "pro && cloud", "!pro", "ignore", "cgo", "!cgo", "unix", "linux", "darwin || windows", "gc", "gccgo", "go1.21", "go1.99",
		"amd64.v1", "amd64.v3", "arm64.v8.0", "arm.6", "race", "goexperiment.arenas",
	} {
		files["c"+strconv.Itoa(i)+".go"] = "//go:build " + expression + "\n\npackage app\n" + model
	}
	for _, name := range []string{
		"linux", "a_linux", "a_windows", "a_android", "a_darwin_arm64", "a_amd64", "a_unix", "a_windows.pb", "b_Windows", "_a", ".a",
		"gen/a", "rooted/a", "x/rooted/a", "x/any/where/a", "x/any/where/below/a", "many/where/a", "x/vendor/a", "x/vendor/below/a", "x/testdata/a",
	} {
		files[name+".go"] = "package app\n" + model
	}
	inApp := map[string]string{"go.mod": "module example.com/outer\n"}
	for name, text := range files {
		inApp["app/"+name] = text
	}
	dir := filepath.Join(ormtest.Module(t, inApp), "app")
	for _, settings := range [][]string{
		{}, {"CGO_ENABLED=0"}, {"GOOS=windows"}, {"GOOS=android", "GOARCH=arm64", "CGO_ENABLED=1"}, {"GOOS=linux", "GOARCH=arm", "GOARM=6"},
		{"GOENV=$PWD/go.env"}, {"GOENV=$PWD/go.env", "GOOS=darwin"}, {"GOARCH=amd64", "GOAMD64=v3"}, {"GOEXPERIMENT=arenas"},
		{"GOFLAGS='-tags=pro cloud'"}, {"GOFLAGS=-tags=cloud --tags=pro"}, {"GOFLAGS=-tags=pro,cloud -race", "CGO_ENABLED=1"},
	} {
		t.Run(strings.Join(settings, " "), func(t *testing.T) { agreeWithGoList(t, dir, settings...) })
	}
}

// libraries are the copies of example.com/lib between which a layout chooses.
const libraries = `
-- app/user.go --
` + usesLibrary + `
-- one/go.mod --
module example.com/lib
go 1.13
-- one/ids/ids.go --
package ids
type Key int8
-- two/go.mod --
module example.com/lib
go 1.21
-- two/ids/ids.go --
package ids
type Key int16
`

func TestModulesAgreeWithGoList(t *testing.T) {
	appFor := func(version string) string {
		return "-- app/go.mod --\nmodule example.com/app\ngo " + version + "\nrequire example.com/lib v1.0.0\n"
	}
	vendor := func(dir, first, target string) string {
		return "-- " + dir + "/vendor/example.com/lib/ids/ids.go --\npackage ids\ntype Key int32\n-- " + dir + "/vendor/modules.txt --\n" + first +
			"# example.com/lib v1.0.0 => " + target + "\n## explicit; go 1.13\nexample.com/lib/ids\n# example.com/lib => " + target + "\n"
	}
	const toOne, work = "replace example.com/lib => ../one\n", "-- go.work --\ngo 1.22\nuse ./app\n"
	app, vendored := appFor("1.21"), vendor("app", "", "../one")
	for _, c := range []struct{ name, layout, setting string }{
		{name: "a version wins over all versions", layout: app + "replace example.com/lib v1.0.0 => ../two\n" + toOne},
		{name: "another version is not replaced", layout: app + "replace example.com/lib v1.1.0 => ../two\n" + toOne},
		{name: "go.work wins", layout: app + "replace example.com/lib v1.0.0 => ../one\n" + work + "replace example.com/lib => ./two\n"},
		{name: "use wins", layout: app + toOne + work + "use ./two\n-- two/ids/model.go --\npackage ids\n// TableName\n"},
		{name: "GOWORK is off", layout: app + toOne + work + "use ./two\n", setting: "GOWORK=off"},
		{name: "GOWORK names a file", layout: app + toOne + "-- app/dev.work --\ngo 1.22\nuse .\nuse ../two\n", setting: "GOWORK=$PWD/dev.work"},
		{name: "vendor", layout: app + toOne + vendored},
		{name: "vendor with -mod=mod", layout: app + toOne + vendored, setting: "GOFLAGS=-mod=mod"},
		{name: "vendor before Go 1.14", layout: appFor("1.13") + toOne + vendored},
		{name: "vendor before Go 1.14, asked for", layout: appFor("1.13") + toOne + vendored, setting: "GOFLAGS=-mod=vendor"},
		{name: "a module's vendor in a workspace", layout: app + toOne + vendored + "-- app/go.work --\ngo 1.22\nuse .\n"},
		{name: "a workspace's vendor", layout: app + work + "replace example.com/lib => ./one\n" + vendor(".", "## workspace\n", "./one")},
		{name: "-modfile", layout: app + toOne + strings.Replace(app, "go.mod", "dev.mod", 1) + "replace example.com/lib => ../two\n",
			setting: "GOFLAGS=-modfile=dev.mod"},
		{name: "a directory with no package hides nothing",
			layout: "-- app/go.mod --\nmodule example.com\ngo 1.21\nrequire example.com/lib v1.0.0\n" + toOne + "-- app/lib/ids/README --\n"},
		{name: "a dependency of another module raises the version", layout: app + work + `use ./tool
replace example.com/lib v1.0.0 => ./one
replace example.com/lib v1.2.0 => ./two
replace example.com/between => ./between
-- tool/go.mod --
module example.com/tool
go 1.21
require example.com/between v1.0.0
-- between/go.mod --
module example.com/between
go 1.21
require example.com/lib v1.2.0
`},
	} {
		t.Run(c.name, func(t *testing.T) {
			dir := layOut(t, "-- go.mod --\nmodule example.com/outer\n"+c.layout+libraries)
			agreeWithGoList(t, filepath.Join(dir, "app"), strings.Fields(c.setting)...)
		})
	}
}

func TestVersionFollowsReplace(t *testing.T) {
	for replacement, want := range map[string]string{
		"gorm.io/gorm v1.25.5": "v1.25.5", "./fork": "v1.31.2", "example.com/fork v1.0.3": "v1.31.2",
		"example.com/fork v1.25.6-0.20240101000000-0123456789ab": "v1.25.6-0.20240101000000-0123456789ab",
	} {
		dir := layOut(t, "-- go.mod --\nmodule app\ngo 1.21\nrequire gorm.io/gorm v1.31.2\nreplace gorm.io/gorm => "+replacement+
			"\n-- a.go --\npackage app\ntype User struct { ID int 'gorm:\"index\"' }\n")
		result := load(t, loader.New(dir))
		if got := result.Program.ModuleVersion(lookUp(t, result, "app", "User").Pkg(), "gorm.io/gorm"); got != want {
			t.Errorf("replaced by %s, the version is %s, want %s", replacement, got, want)
		}
	}
}

func TestOpenFileSaysWhatExcludesIt(t *testing.T) {
	t.Setenv("GOOS", "linux")
	for header, want := range map[string]string{
		"pro":             "to include it, add pro to build_tags in .ormls.yaml",
		"pro && !free":    "add pro to build_tags in .ormls.yaml and remove the build tag free",
		"(a && b) || one": "to include it, add one to",
		"windows":         "set GOOS=windows",
		"ignore":          "leaves it out of every build",
	} {
		l := loader.New(layOut(t, "-- go.mod --\nmodule app\n"))
		path := filepath.Join(l.Dir(), "user.go")
		l.SetOverlay(path, "//go:build "+header+"\n\npackage app\ntype User struct { ID int `gorm:\"index\"` }\n")
		expectComplaints(t, load(t, l, "free"), "user.go is not read", want)
		l.SetOverlay(path, "//go:build "+header+"\n\npackage app\nfunc noModel() {}\n")
		expectComplaints(t, load(t, l, "free"))
	}
}
