package baseline

import (
	"go/parser"
	"go/token"
	"maps"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

// versionOne must stay readable by every later release. It has a key that this one does not know.
const versionOne = `{
  "version": 1,
  "findings": [
    {"package":"example.com/app","declaration":"Item.Größe","code":"unknown-option","text":"a \"<b>\"","count":2,"later":true},
    {"package":"example.com/app","declaration":"Item","code":"missing-primary-key","text":"Item"}
  ]
}`

var recorded = Baseline{
	{"example.com/app", "Item.Größe", "unknown-option", `a "<b>"`}: 2,
	{"example.com/app", "Item", "missing-primary-key", "Item"}:     1,
}

func TestDecode(t *testing.T) {
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(versionOne)
	for name, text := range map[string]string{
		"version 1": versionOne, "encoded": string(recorded.Encode()), "UTF-16": utf16,
		"BOM and CRLF": "\uFEFF" + strings.ReplaceAll(versionOne, "\n", "\r\n"),
	} {
		if got, err := Decode([]byte(text)); err != nil || !maps.Equal(got, recorded) {
			t.Errorf("%s: got %v, %v", name, got, err)
		}
	}
	if got, err := Decode(Baseline{}.Encode()); err != nil || got == nil || got.Len() != 0 {
		t.Errorf("an empty baseline gives %v, %v", got, err)
	}
}

func TestDecodeNamesTheCause(t *testing.T) {
	for text, want := range map[string]string{
		"":                               "line 1",
		"{\n\"version\": 1,\n<<<<<<< us": "line 3",
		"[]":                             "not a baseline",
		`{"findings": []}`:               "not a baseline",
		`{"version": 1}`:                 "not a baseline",
		`{"version": 7}`:                 "update ormls",
	} {
		if _, err := Decode([]byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", text, err, want)
		}
	}
}

func TestTakeCountsOff(t *testing.T) {
	b, key := maps.Clone(recorded), Key{"example.com/app", "Item.Größe", "unknown-option", `a "<b>"`}
	if first, second, third := b.Take(key), b.Take(key), b.Take(key); !first || !second || third || b.Len() != 1 {
		t.Errorf("took %t, %t, %t, and %d are left", first, second, third, b.Len())
	}
}

func TestDeclarationAt(t *testing.T) {
	const text = "package p\ntype T struct {\nA, B int `one`\n*orm.Table[X] `two`\nC struct{ D int `three` }\n}\n" +
		"func (t *T) TableName() string { type L struct{ E four }; return five }\n// six\n"
	file, err := parser.ParseFile(token.NewFileSet(), "", text, 0)
	if err != nil {
		t.Fatal(err)
	}
	for word, want := range map[string]string{"one": "T.A", "two": "T.Table", "three": "T.C.D", "four": "T.TableName.L.E", "five": "T.TableName", "six": ""} {
		if got := declarationAt(file, strings.Index(text, word)); got != want {
			t.Errorf("%s is in %q, want %q", word, got, want)
		}
	}
}
