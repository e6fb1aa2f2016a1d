package coltype

import (
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
)

func TestParse(t *testing.T) {
	type summary struct {
		canonical       string
		family          Family
		length          int
		unsigned, large bool
	}
	for text, want := range map[string]summary{
		"INT4":                           {"integer", Integer, 0, false, false},
		"bigint(20) UNSIGNED":            {"bigint", Integer, 0, true, false},
		"character varying(50) NOT NULL": {"varchar", Text, 50, false, false},
		"nvarchar(MAX)":                  {"nvarchar", Text, 0, false, true},
		"timestamp(3) with time zone":    {"timestamptz", Temporal, 0, false, false},
		"text[]":                         {"text[]", Array, 0, false, true},
		"public.mood":                    {"public.mood", Unknown, 0, false, false},
		"":                               {},
	} {
		got := Parse(text, dialect.PostgreSQL)
		if got := (summary{got.Canonical, got.Family, got.Length(), got.Unsigned, got.Large}); got != want {
			t.Errorf("%q: got %+v, want %+v", text, got, want)
		}
	}
}

func TestParseDefault(t *testing.T) {
	for form, texts := range map[Form][]string{
		Null: {"NULL", "(null)"}, Number: {"0", "-1.5", "((2))"}, String: {"''", "'it''s'"}, Truth: {"TRUE"},
		Clock:   {"now()", "CURRENT_TIMESTAMP(3)", "current_timestamp ON UPDATE current_timestamp"},
		NewUUID: {"(uuid())"}, Cast: {"'{}'::jsonb"}, Unquoted: {"draft", "two words", "{}", "2020-01-02"},
		Expression: {"", "(1) + (2)", "now() + interval '1 day'", "current_user", "'unclosed", "ARRAY[]::text[]", "b'1'"},
	} {
		for _, text := range texts {
			if got := ParseDefault(text).Form; got != form {
				t.Errorf("%q has form %d, want %d", text, got, form)
			}
		}
	}
}

// The integration module holds the other dialects against real databases.
func TestSQLServerRejections(t *testing.T) {
	const d = dialect.MSSQL
	for text, want := range map[string]string{
		"nvarchar(4000)": "", "nvarchar(max)": "", "bit": "", "nvarchar(4001)": "from 1 to 4000", "boolean": "use bit",
		"int(11)": "takes no number", "int unsigned": "no UNSIGNED", "jsonb": "use nvarchar(max)",
	} {
		if r, ok := Parse(text, d).Rejection(d); ok != (want != "") || !strings.Contains(r.Reason, want) {
			t.Errorf("%s: got %q, want %q", text, r.Reason, want)
		}
	}
	for text, want := range map[string]string{"now()": "CURRENT_TIMESTAMP", "gen_random_uuid()": "newid()", "true": "1", "getdate()": "", `"a"`: "'a'"} {
		if r, _ := Parse("nvarchar(50)", d).DefaultRejection(ParseDefault(text), d); r.Substitute != want {
			t.Errorf("default %s: got %q, want %q", text, r.Substitute, want)
		}
	}
}

// FuzzAnyText checks that whatever is typed into a tag is classified without a panic, and that a
// type which is offered instead is one that the database takes.
func FuzzAnyText(f *testing.F) {
	for _, seed := range []string{"varchar(", "enum('a", "now(", "'a'::", "decimal(2,10)", "()", `"`, "current_timestamp("} {
		f.Add(seed, seed)
	}
	f.Fuzz(func(t *testing.T, typeText, defaultText string) {
		for _, d := range dialect.All {
			columnType, value := Parse(typeText, d), ParseDefault(defaultText)
			columnType.Misfit(value, d)
			columnType.DefaultRejection(value, d)
			if r, _ := columnType.Rejection(d); r.Substitute != "" && len(columnType.Arguments) == 0 {
				if again, ok := Parse(r.Substitute, d).Rejection(d); ok {
					t.Errorf("%s is offered for %s, but %s", r.Substitute, typeText, again.Reason)
				}
			}
		}
	})
}
