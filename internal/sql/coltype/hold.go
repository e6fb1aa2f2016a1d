package coltype

import (
	"encoding/json"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/sql/dialect"
)

var (
	truthTexts = []string{"t", "f", "true", "false", "y", "n", "yes", "no", "on", "off", "0", "1"}
	timeTexts  = []string{"epoch", "infinity", "-infinity", "+infinity", "allballs"}
	nowTexts   = []string{"now", "now()", "today", "tomorrow", "yesterday"}
)

// Misfit says why a column of the type cannot hold a default, as words that follow the default's
// text. It is empty when the column can, and when that cannot be told.
func (t *Type) Misfit(v Default, d dialect.Dialect) string {
	if kind, ok := computedKinds[v.Form]; ok && d != dialect.SQLite {
		if t.Family.Numeric() && v.Form != Truth || slices.Contains(kind.notIn, t.Family) ||
			t.Family == Text && t.Length() > 0 && t.Length() < kind.characters {
			return fmt.Sprintf("is %s, which %s cannot hold", kind.noun, t.Text)
		}
	}
	switch value := strings.ToLower(strings.TrimSpace(v.Value)); {
	case v.calculates() && d != dialect.SQLite &&
		(t.Family == Temporal || t.Family == UUID || t.Family == JSON || t.Family == Boolean && d == dialect.PostgreSQL):
		return "is a number, which " + t.Text + " cannot hold"
	case v.Form != String && v.Form != Number:
	case t.Canonical == "time" && d != dialect.SQLite && (isoDate(value) == value && value != "" || v.Form == Number && !isClockNumber(value)):
		return "is not a time of day"
	case t.Family.Numeric():
		return t.numberMisfit(value, d)
	case t.Family == Boolean && !slices.Contains(truthTexts, value):
		return "is neither true nor false"
	case t.Family == Text && d != dialect.SQLite && t.Length() > 0 && !strings.Contains(value, `\`):
		if length := utf8.RuneCountInString(strings.TrimRight(v.Value, " ")); length > t.Length() {
			return fmt.Sprintf("has %d characters, and %s holds %d", length, t.Text, t.Length())
		}
	case t.Family == Temporal && (v.Form == String || d != dialect.SQLite && t.Canonical != "time"):
		return timeMisfit(value, d)
	case v.Form == Number:
	case t.Family == UUID && !isUUID(value):
		return "is not a UUID"
	case t.Family == JSON && !strings.Contains(value, `\`) && !json.Valid([]byte(v.Value)):
		return "is not JSON"
	case t.Family == Array && !strings.HasPrefix(value, "{") && !strings.Contains(value, "]="):
		return "is not an array, which is written as '{…}'"
	}
	return ""
}

// computedKinds has the defaults whose type is known though their text is not their value. No
// numeric column holds a time or a UUID.
var computedKinds = map[Form]struct {
	noun       string
	notIn      []Family
	characters int // the fewest, as text
}{
	Clock:   {"a time", []Family{Boolean, UUID, JSON}, len("15:04:05")},
	NewUUID: {"a UUID", []Family{Boolean, Temporal, JSON}, 36},
	Truth:   {"a truth value", []Family{Temporal, UUID}, 0},
}

func (t *Type) numberMisfit(text string, d dialect.Dialect) string {
	number, err := strconv.ParseFloat(text, 64)
	switch precision, scale := t.Precision(); {
	case strings.HasPrefix(text, "0x"), strings.HasPrefix(text, "0b"):
	case err != nil && !math.IsInf(number, 0):
		return "is not a number"
	case t.Family == Integer && number != math.Trunc(number):
		return "is not a whole number"
	case t.Family == Integer && (d != dialect.Unknown || t.Bits > 8): // tinyint is unsigned on SQL Server
		if least, most := t.Range(); number < least || number > most {
			return "is outside the range of " + t.Text
		}
	case precision > 0 && d != dialect.SQLite && math.Abs(number) >= math.Pow10(precision-scale):
		return fmt.Sprintf("has more than the %d digits that %s holds before the point", precision-scale, t.Text)
	}
	return ""
}

func timeMisfit(text string, d dialect.Dialect) string {
	date := isoDate(text)
	_, err := time.Parse(time.DateOnly, date)
	switch {
	case slices.Contains(nowTexts, text) && (d == dialect.PostgreSQL || d == dialect.Unknown):
		return "is a string, which is read once when the table is created and not for each row"
	case date == "0000-00-00" && d != dialect.PostgreSQL && d != dialect.MSSQL: // MySQL's zero date
	case text == "0": // the same, and PostgreSQL's rejection says more
	case date != "" && err != nil, len(text) < len("060102") && !strings.Contains(text, ":") && !slices.Contains(timeTexts, text),
		!strings.ContainsAny(text, "0123456789") && !slices.Contains(timeTexts, text):
		return "is not a date or a time"
	}
	return ""
}

func isUUID(text string) bool {
	digits := strings.NewReplacer("-", "", "{", "", "}", "").Replace(text)
	return len(digits) == 32 && strings.Trim(digits, "0123456789abcdef") == ""
}

// isClockNumber reports whether MySQL can read a number as hhmmss.
func isClockNumber(text string) bool {
	number, _ := strconv.ParseFloat(text, 64)
	whole := int(math.Abs(number))
	return whole%100 < 60 && whole/100%100 < 60
}
