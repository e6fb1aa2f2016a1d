package sqltext

import (
	"testing"
)

func TestQuotedNames(t *testing.T) {
	for sql, want := range map[string]string{`"a""b"`: `a"b`, "[a]]b]": "a]b", "`a b`": "a b", `"open`: "open"} {
		if tokens := Tokens(sql); len(tokens) != 1 || tokens[0].Name() != want {
			t.Errorf("%s: got %v, want the name %s", sql, tokens, want)
		}
	}
}

func FuzzText(f *testing.F) {
	f.Add("t.a[1] = :tag OR `b c`->>'it''s' <> $q$ x $q$ /* y */ AND größe > 1e-3 -- z")
	f.Fuzz(func(t *testing.T, sql string) {
		end := 0
		for _, token := range Tokens(sql) {
			if token.Start < end || token.End <= token.Start || sql[token.Start:token.End] != token.Text {
				t.Fatalf("token %+v is out of place", token)
			}
			end = token.End
		}
	})
}
