package report

import (
	"slices"
	"strings"
	"testing"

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
	file := source.NewFile("/app/a.go", strings.Repeat("\n", formattingBudget/2))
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
