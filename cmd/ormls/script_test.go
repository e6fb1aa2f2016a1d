package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/ormls/ormls/internal/load/loader"
	"github.com/ormls/ormls/internal/ormtest"
)

// TestScripts runs the built binary. Besides testscript's own commands, a script has:
//
//	status N PROGRAM ARGS…   like exec, and the exit status must be N
//	grow FILE                makes a file larger than ormls reads
//	module [DIR]             writes the go.mod of example.com/app, which can import orm, GORM and Bun
//
// $ORMLS is the binary, and $REPOSITORY the root of this repository. UPDATE=1 rewrites the files that cmp expects.
func TestScripts(t *testing.T) {
	binary, template := ormtest.Binary(t), ormtest.Module(t, map[string]string{})
	inherited := []string{"GOMODCACHE", "GOCACHE", "GOPROXY", "GONOSUMDB", "GOSUMDB", "GOFLAGS", "GOTOOLCHAIN"}
	values := strings.Split(ormtest.Go(t, template, append([]string{"env"}, inherited...)...), "\n")
	testscript.Run(t, testscript.Params{
		Dir:           filepath.Join("testdata", "script"),
		UpdateScripts: os.Getenv("UPDATE") != "",
		Setup: func(env *testscript.Env) error {
			for i, name := range inherited {
				env.Setenv(name, values[i])
			}
			env.Setenv("PATH", filepath.Dir(binary)+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("ORMLS", binary)
			env.Setenv("REPOSITORY", ormtest.Repository())
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"status": status,
			"grow": func(ts *testscript.TestScript, _ bool, args []string) {
				ts.Check(os.Truncate(ts.MkAbs(args[0]), loader.MaxFileSize+1))
			},
			"module": func(ts *testscript.TestScript, _ bool, args []string) {
				for _, name := range []string{"go.mod", "go.sum"} {
					text := ts.ReadFile(filepath.Join(template, name))
					ts.Check(os.WriteFile(ts.MkAbs(filepath.Join(append(args, name)...)), []byte(text), 0o644))
				}
			},
		},
	})
}

func status(ts *testscript.TestScript, _ bool, args []string) {
	if len(args) < 2 {
		ts.Fatalf("usage: status N PROGRAM ARGS…")
	}
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit := (*exec.ExitError)(nil); errors.As(err, &exit) {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}
