package report

import (
	"bytes"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/engine"
	"github.com/ormls/ormls/internal/ormtest"
	"github.com/ormls/ormls/internal/schema/fix"
	"github.com/ormls/ormls/internal/source"
	"github.com/ormls/ormls/internal/source/finding"
)

func TestUnderlineFollowsTheTerminalsCells(t *testing.T) {
	file := source.NewFile("/app/a.go", "x\r\n\t幅 e\u0301 wrong\x1b[2J\r\n")
	start := strings.Index(file.Text, "wrong")
	located := finding.Located{Finding: finding.Warningf("code", source.Span{}, "two\nlines\u202e"),
		At: source.Location{File: file, Start: start, End: start + len("wrong")}}
	var got strings.Builder
	if err := (Style{Source: true}).Write(&got, "/app", Entries(source.NewFiles(nil), []finding.Located{located})); err != nil {
		t.Fatal(err)
	}
	want := "a.go:2:10: warning: two\\nlines\\u202e [code]\n" +
		"    2 |     幅 e\u0301 wrong\\x1b[2J\n" +
		"      |          ^^^^^\n\n"
	if got.String() != want {
		t.Errorf("got:\n%swant:\n%s", &got, want)
	}
}

func TestCostlyFixesAreBounded(t *testing.T) {
	file := source.NewFile("/app/a.go", strings.Repeat("\n", fileBudget/2))
	f := finding.Finding{}.WithFix("outside any declaration", finding.Edit{Span: source.Span{Chunk: fix.WholeFile(file)}})
	entries := Entries(source.NewFiles(nil), slices.Repeat([]finding.Located{{Finding: f, At: source.Location{File: file}}}, 3))
	if got := affordable(entries); len(got[1].Fixes) != 1 || len(got[2].Fixes) != 0 || len(entries[2].Fixes) != 1 {
		t.Errorf("the second and third entries keep %d and %d fixes", len(got[1].Fixes), len(got[2].Fixes))
	}
}

func TestGitHubLeavesOutColumnsAcrossLines(t *testing.T) {
	t.Setenv("GITHUB_WORKSPACE", "")
	at := source.Location{File: source.NewFile("/app/a.go", "one\ntwo\n"), Start: 1, End: 6}
	var got strings.Builder
	if err := GitHub(&got, "/app", Entries(source.NewFiles(nil),
		[]finding.Located{{Finding: finding.Hintf("code", source.Span{}, "text"), At: at}})); err != nil {
		t.Fatal(err)
	}
	if want := "::notice file=a.go,line=1,endLine=2,title=code::text\n"; got.String() != want {
		t.Errorf("got %q, want %q", &got, want)
	}
}

func TestOutputIsLinearInTheFindingsOfOneStruct(t *testing.T) {
	const fields = 1000
	var text strings.Builder
	for i := range fields { // not aligned, so that formatting after any fix would change every line
		fmt.Fprintf(&text, "\tF%d   string   `gorm:\"uniqe\"`\r\n", i)
	}
	code := "package app\r\n\r\ntype Wide struct {\r\n\tID uint\r\n" + text.String() + "}\r\n"
	snapshot := ormtest.Snapshot(t, ormtest.Module(t, map[string]string{"wide.go": code}), engine.Options{})
	entries := affordable(Entries(snapshot.Files, snapshot.Findings))
	if offers := entries[fields-1].offers(); len(offers) == 0 || strings.Count(offers[0].changes[0].Result(), `"unique"`) != 1 {
		t.Fatalf("the last finding has the fixes %v", offers)
	}
	for name, write := range map[string]func(io.Writer, Base, []Entry) error{"JSON": JSON, "SARIF": Tool{}.SARIF} {
		var out bytes.Buffer
		if err := write(&out, Base(snapshot.Root), Entries(snapshot.Files, snapshot.Findings)); err != nil || out.Len() > fields*5000 {
			t.Errorf("%s has %d bytes: %v", name, out.Len(), err)
		}
	}
}
