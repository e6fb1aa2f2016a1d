package sqltype_test

import (
	"reflect"
	"strings"
	"testing"

	"github.com/ormls/ormls/internal/sql/dialect"
	"github.com/ormls/ormls/internal/sql/sqltype"
)

func parse(t *testing.T, text string) *sqltype.Type {
	t.Helper()
	parsed, err := sqltype.Parse(text)
	if err != nil {
		t.Fatalf("Parse(%q): %v", text, err)
	}
	return parsed
}

// spellings has each type in the order of dialect.All, with - where the database rejects it.
var spellings = map[string]string{
	"Integer":                   "INTEGER | INTEGER | INTEGER | INTEGER | INTEGER",
	"Boolean":                   "BOOLEAN | BOOLEAN | BOOL | BOOLEAN | BIT",
	"Float(24)":                 "FLOAT | FLOAT(24) | FLOAT(24) | FLOAT | FLOAT(24)",
	"Double":                    "DOUBLE | DOUBLE PRECISION | DOUBLE | DOUBLE | DOUBLE PRECISION",
	"Numeric(scale=4,12)":       "NUMERIC(12, 4) | NUMERIC(12, 4) | NUMERIC(12, 4) | NUMERIC(12, 4) | NUMERIC(12, 4)",
	"String":                    "VARCHAR | VARCHAR | - | VARCHAR | VARCHAR(max)",
	" String ( length = 50 ) ":  "VARCHAR(50) | VARCHAR(50) | VARCHAR(50) | VARCHAR(50) | VARCHAR(50)",
	"String(9000)":              "VARCHAR(9000) | VARCHAR(9000) | VARCHAR(9000) | VARCHAR(9000) | -",
	"Text(collation=Latin)":     `TEXT COLLATE "Latin" | TEXT COLLATE "Latin" | TEXT COLLATE Latin | TEXT COLLATE "Latin" | VARCHAR(max) COLLATE Latin`,
	"Unicode(5)":                "VARCHAR(5) | VARCHAR(5) | VARCHAR(5) | VARCHAR(5) | NVARCHAR(5)",
	"UnicodeText":               "TEXT | TEXT | TEXT | TEXT | NVARCHAR(max)",
	"LargeBinary":               "BLOB | BYTEA | BLOB | BLOB | VARBINARY(max)",
	"Time(timezone)":            "TIME | TIME WITH TIME ZONE | TIME | TIME | TIME",
	"DateTime(timezone=False)":  "DATETIME | TIMESTAMP WITHOUT TIME ZONE | DATETIME | DATETIME | DATETIME",
	"DateTime(timezone)":        "DATETIME | TIMESTAMP WITH TIME ZONE | DATETIME | DATETIME | DATETIMEOFFSET",
	"Interval":                  "DATETIME | INTERVAL | DATETIME | DATETIME | DATETIME",
	"Uuid":                      "CHAR(36) | UUID | CHAR(36) | CHAR(36) | UNIQUEIDENTIFIER",
	"JSON":                      "JSON | JSON | JSON | JSON | NVARCHAR(max)",
	"JSONB":                     "JSONB | JSONB | - | - | -",
	"NVARCHAR(9)":               "NVARCHAR(9) | - | NATIONAL VARCHAR(9) | NVARCHAR(9) | NVARCHAR(9)",
	"BIGINT(unsigned)":          "BIGINT | BIGINT | BIGINT UNSIGNED | BIGINT | BIGINT",
	"SET('a','b')":              "SET('a','b') | - | SET('a','b') | - | -",
	"ARRAY(Integer)":            "INTEGER[] | INTEGER[] | - | - | -",
	"ARRAY(Text,dimensions=2)":  "TEXT[][] | TEXT[][] | - | - | -",
	"Enum('a','ééé')":           "VARCHAR(3) | VARCHAR(3) | VARCHAR(3) | VARCHAR(3) | VARCHAR(3)",
	"Enum('it''s',name=order)":  `VARCHAR(4) | "order" | ENUM('it''s') | VARCHAR(4) | VARCHAR(4)`,
	"Enum('a','A',name=e)":      "VARCHAR(1) | e | - | VARCHAR(1) | VARCHAR(1)",
	"'geometry(Point, ''x'')'":  "geometry(Point, 'x') | geometry(Point, 'x') | geometry(Point, 'x') | geometry(Point, 'x') | geometry(Point, 'x')",
	"INTERVAL(3,fields=SECOND)": "INTERVAL SECOND (3) | INTERVAL SECOND (3) | - | - | -",

	"Enum('a',name=e,length=9,native_enum=false)": "VARCHAR(9) | VARCHAR(9) | VARCHAR(9) | VARCHAR(9) | VARCHAR(9)",
}

func TestSQL(t *testing.T) {
	for text, want := range spellings {
		parsed := parse(t, text)
		var got []string
		for _, d := range dialect.All {
			if parsed.Unsupported(d) != "" {
				got = append(got, "-")
			} else {
				got = append(got, parsed.SQL(d))
			}
		}
		if strings.Join(got, " | ") != want {
			t.Errorf("%s:\n got %s\nwant %s", text, strings.Join(got, " | "), want)
		}
	}
}

var mistakes = []struct {
	text, at, message string
	unknown           bool
}{
	{"", "", "the type ends where a type should follow", false},
	{"Strng(5)", "Strng", "did you mean String?", true},
	{"timestamptz", "timestamptz", "did you mean DateTime(timezone)?", true},
	{"geography", "geography", "put it in single quotes", true},
	{"String(5", "(5", "the parenthesis is not closed", false},
	{"String(-5)", "-", "expected a whole number for length", false},
	{"String(99999999999)", "99999999999", "expected a whole number for length", false},
	{"String(5,6)", "6", "6 is not an argument of String", false},
	{"String(5,length=6)", "length", "length is given twice", false},
	{"String(5) NOT NULL", "NOT NULL", "after the type", false},
	{"DateTime(timzone)", "timzone", "did you mean timezone?", true},
	{"DateTime(timezone=1)", "1", "expected true or false", false},
	{"Numeric(scale=2)", "Numeric", "a scale needs a precision", false},
	{"Enum('a", "'a", "the quote is not closed", false},
	{"Enum('a','a')", "'a'", "listed twice", false},
	{"Enum('abc',length=2)", "Enum", "write length=3 or more", false},
	{"Enum(name)", "name", "name needs a value", false},
	{"ARRAY", "ARRAY", "needs the type of its elements", false},
	{strings.Repeat("ARRAY(", 1000), "ARRAY", "nested more than 6 deep", false},
	{"INTERVAL(fields='x; y')", "'x; y'", "an interval has no fields", false},
}

func TestMistakes(t *testing.T) {
	for _, test := range mistakes {
		_, err := sqltype.Parse(test.text)
		if err == nil {
			t.Errorf("%q parses", test.text)
		} else if at := test.text[err.Start:err.End]; at != test.at || !strings.Contains(err.Message, test.message) || err.Unknown != test.unknown {
			t.Errorf("%q: %q at %q, unknown %t; want %q at %q, unknown %t", test.text, err, at, err.Unknown, test.message, test.at, test.unknown)
		}
	}
}

func TestUnsupportedSaysWhatToWrite(t *testing.T) {
	for _, test := range []struct {
		text string
		d    dialect.Dialect
		want string
	}{
		{"String", dialect.MySQL, "write type:String(255)"},
		{"JSONB", dialect.SQLite, "use JSON, or add a variant with type.sqlite"},
		{"Text(5)", dialect.PostgreSQL, "write type:Text"},
		{"Numeric(2,5)", dialect.MySQL, "write type:Numeric(5,2)"},
		{"ENUM('a')", dialect.PostgreSQL, "add name="},
		{"ARRAY(TINYINT)", dialect.PostgreSQL, "no type TINYINT"},
	} {
		if got := parse(t, test.text).Unsupported(test.d); !strings.Contains(got, test.want) {
			t.Errorf("%s on %s: got %q, want %q", test.text, test.d, got, test.want)
		}
	}
}

func TestVariants(t *testing.T) {
	column := &sqltype.Column{Default: parse(t, "JSONB"), Variants: map[dialect.Dialect]*sqltype.Type{dialect.SQLite: parse(t, "Text")}}
	if text, certain := column.SQL(dialect.SQLite); text != "TEXT" || !certain {
		t.Errorf("SQLite: %s, %t", text, certain)
	}
	if text, certain := column.SQL(dialect.MySQL); text != "JSONB" || certain {
		t.Errorf("MySQL: %s, %t", text, certain)
	}
	column.Default = nil
	if text, certain := column.SQL(dialect.MySQL); text != "" || certain {
		t.Errorf("with no type for MySQL: %s, %t", text, certain)
	}
}

// FuzzParse checks that an error lies inside the text, and that a type renders and survives its own spelling.
func FuzzParse(f *testing.F) {
	for text := range spellings {
		f.Add(text)
	}
	for _, test := range mistakes {
		f.Add(test.text)
	}
	for _, definition := range sqltype.Definitions {
		f.Add(definition.Name + "(1)")
	}
	f.Fuzz(func(t *testing.T, text string) {
		parsed, err := sqltype.Parse(text)
		if err != nil {
			if err.Start < 0 || err.Start > err.End || err.End > len(text) || err.Message == "" {
				t.Fatalf("%q: error %q at %d:%d", text, err, err.Start, err.End)
			}
			return
		}
		for _, d := range dialect.All {
			if reason := parsed.Unsupported(d); parsed.SQL(d) == "" || reason != "" && !d.Real() {
				t.Fatalf("%q in %s is %q: %s", text, d, parsed.SQL(d), reason)
			}
		}
		if again := parse(t, parsed.String()); !reflect.DeepEqual(again, parsed) {
			t.Fatalf("%q is spelled %s, which reads as %+v, not %+v", text, parsed, again, parsed)
		}
	})
}
