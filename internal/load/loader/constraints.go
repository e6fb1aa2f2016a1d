package loader

import (
	"cmp"
	"fmt"
	"go/build"
	"go/build/constraint"
	"go/version"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// constraints decide which files are part of the build.
type constraints struct{ context build.Context }

func newConstraints(m *modules, tags []string) constraints {
	env, context := m.env, build.Default
	context.GOOS, context.GOARCH = cmp.Or(env.get("GOOS"), runtime.GOOS), cmp.Or(env.get("GOARCH"), runtime.GOARCH)
	context.Compiler = cmp.Or(env.flags["compiler"], "gc")
	context.CgoEnabled = cgoEnabled(env, context.GOOS == runtime.GOOS && context.GOARCH == runtime.GOARCH)
	context.ToolTags, context.BuildTags = toolTags(env), nil
	for _, list := range append(slices.Clip(tags), env.flags["tags"]) {
		context.BuildTags = append(context.BuildTags, strings.FieldsFunc(list, func(r rune) bool { return strings.ContainsRune(", \t'", r) })...)
	}
	if minor, err := strconv.Atoi(strings.TrimPrefix(version.Lang(m.toolchainVersion()), "go1.")); err == nil {
		context.ReleaseTags = nil
		for i := range min(minor, 1000) {
			context.ReleaseTags = append(context.ReleaseTags, "go1."+strconv.Itoa(i+1))
		}
	}
	return constraints{context}
}

func cgoEnabled(env *goEnv, native bool) bool {
	if setting := env.get("CGO_ENABLED"); setting == "0" || setting == "1" {
		return setting == "1"
	}
	return native && (env.get("CC") != "" || slices.ContainsFunc([]string{"gcc", "clang"}, func(compiler string) bool {
		_, err := exec.LookPath(compiler)
		return err == nil
	}))
}

// featureLevels has, for the architectures whose levels include the lower ones, the default level and all of them.
var featureLevels = map[string]struct{ usual, all string }{
	"amd64": {"v1", "v1 v2 v3 v4"},
	"arm":   {"7", "5 6 7"},
	"arm64": {"v8.0", "v8.0 v8.1 v8.2 v8.3 v8.4 v8.5 v8.6 v8.7 v8.8 v8.9 v9.0 v9.1 v9.2 v9.3 v9.4 v9.5"},
}

// toolTags returns the tags that stand for experiments, processor features and sanitizers.
func toolTags(env *goEnv) []string {
	const experiment = "goexperiment."
	arch := cmp.Or(os.Getenv("GOARCH"), runtime.GOARCH) // for these, the go command disregards go env -w
	levels, leveled := featureLevels[arch]
	tags := slices.DeleteFunc(slices.Clone(build.Default.ToolTags), func(tag string) bool {
		return !strings.HasPrefix(tag, experiment) && (leveled || !strings.HasPrefix(tag, arch+"."))
	})
	for name := range strings.SplitSeq(env.get("GOEXPERIMENT"), ",") {
		if off, ok := strings.CutPrefix(name, "no"); ok {
			tags = slices.DeleteFunc(tags, func(tag string) bool { return tag == experiment+off })
		} else {
			tags = append(tags, experiment+name)
		}
	}
	all := strings.Fields(levels.all)
	chosen, _, _ := strings.Cut(cmp.Or(os.Getenv("GO"+strings.ToUpper(arch)), levels.usual), ",")
	for _, level := range all[:slices.Index(all, chosen)+1] {
		tags = append(tags, arch+"."+level)
	}
	for _, sanitizer := range []string{"race", "msan", "asan"} {
		if on, _ := strconv.ParseBool(env.flags[sanitizer]); on {
			tags = append(tags, sanitizer)
		}
	}
	return tags
}

// admit reports whether a file is built, given its text up to the package clause.
func (c constraints) admit(path, header string) bool {
	name := filepath.Base(path)
	if !strings.Contains(header, "go:build") && !strings.Contains(header, "+build") {
		if !mayNamePlatform(name) {
			return true
		}
		header = ""
	}
	context := c.context
	context.OpenFile = func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(header + "package p\n")), nil
	}
	matches, err := context.MatchFile("", name)
	return matches || err != nil
}

// systems and architectures are the endings of file names that go/build knows. Asking it costs a buffer for each file.
var (
	systems       = strings.Fields("aix android darwin dragonfly freebsd hurd illumos ios js linux nacl netbsd openbsd plan9 solaris wasip1 windows zos")
	architectures = strings.Fields("386 amd64 amd64p32 arm armbe arm64 arm64be loong64 mips mipsle mips64 mips64le mips64p32 mips64p32le" +
		" ppc ppc64 ppc64le riscv riscv64 s390 s390x sparc sparc64 wasm")
)

func mayNamePlatform(fileName string) bool {
	stem, _, _ := strings.Cut(fileName, ".")
	stem = strings.TrimSuffix(stem, "_test")
	i := strings.LastIndexByte(stem, '_')
	return i >= 0 && (slices.Contains(systems, stem[i+1:]) || slices.Contains(architectures, stem[i+1:]))
}

// remedy says which settings, as few as can be, would have a file built that is not.
func (c constraints) remedy(path, header string) string {
	const mostNames = 8 // every subset is tried
	names := constraintNames(path, header)
	names = names[:min(len(names), mostNames)]
	var best []string
	for subset := 1; subset < 1<<len(names); subset++ {
		changed, steps := c, []string(nil)
		for i, name := range names {
			if subset>>i&1 == 1 {
				steps = append(steps, changed.toggle(name))
			}
		}
		if (best == nil || len(steps) < len(best)) && changed.admit(path, header) {
			best = steps
		}
	}
	if best == nil {
		return "its build constraint leaves it out of every build"
	}
	return "its build constraint leaves it out; to include it, " + strings.Join(best, " and ")
}

// toggle changes the setting behind a name in a constraint, and says how the user would.
func (c *constraints) toggle(name string) string {
	tags := slices.Clone(c.context.BuildTags)
	switch {
	case slices.Contains(systems, name):
		if name == c.context.GOOS {
			name = map[bool]string{true: "windows", false: "linux"}[name == "linux"]
		}
		c.context.GOOS = name
		return "set GOOS=" + name
	case slices.Contains(architectures, name):
		c.context.GOARCH = name
		return "set GOARCH=" + name
	case name == "cgo":
		c.context.CgoEnabled = !c.context.CgoEnabled
		return map[bool]string{true: "set CGO_ENABLED=1", false: "set CGO_ENABLED=0"}[c.context.CgoEnabled]
	case version.IsValid(name):
		c.context.ReleaseTags = append(slices.Clip(c.context.ReleaseTags), name)
		return "build with " + name
	case slices.Contains(tags, name):
		c.context.BuildTags = slices.DeleteFunc(tags, func(tag string) bool { return tag == name })
		return fmt.Sprintf("remove the build tag %s", name)
	}
	c.context.BuildTags = append(tags, name)
	return fmt.Sprintf("add %s to build_tags in .ormls.yaml", name)
}

// constraintNames returns the names in a file's constraints, and the platforms in its name.
func constraintNames(path, header string) []string {
	var names []string
	add := func(name string) bool {
		if name != "ignore" && !slices.Contains(names, name) {
			names = append(names, name)
		}
		return false
	}
	for line := range strings.Lines(header) {
		if expr, err := constraint.Parse(strings.TrimSpace(line)); err == nil {
			expr.Eval(add) // which visits every name
		}
	}
	for _, part := range strings.Split(strings.TrimSuffix(filepath.Base(path), ".go"), "_")[1:] {
		if mayNamePlatform("_" + part) {
			add(part)
		}
	}
	return names
}
