package orm_test

import (
	"database/sql"
	"database/sql/driver"
	"encoding/json"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/ormls/ormls/orm"
)

type (
	status string
	stamp  time.Time
	point  struct{ X, Y int }

	// shout encodes itself through pointer methods and, as UUIDs do, lets NULL pass in silence.
	shout struct{ text string }
)

func (s *shout) Value() (driver.Value, error) { return strings.ToUpper(s.text), nil }

func (s *shout) Scan(src any) error {
	text, _ := src.(string)
	s.text = strings.ToLower(text)
	return nil
}

func pointer[T any](value T) *T { return &value }

func roundTrip[T any](t *testing.T, value T, want driver.Value) {
	t.Helper()
	stored, err := orm.Of(value).Value()
	if err != nil || !reflect.DeepEqual(stored, want) {
		t.Errorf("Value of %#v = %#v, %v; want %#v", value, stored, err, want)
	}
	scans(t, stored, value)
}

func scans[T any](t *testing.T, src any, want T) {
	t.Helper()
	var m orm.Mapped[T]
	if err := m.Scan(src); err != nil || !reflect.DeepEqual(m.Get(), want) {
		t.Errorf("Scan(%#v) = %#v, %v; want %#v", src, m.Get(), err, want)
	}
}

func rejects[T any](t *testing.T, src any, before T, message string) {
	t.Helper()
	m := orm.Of(before)
	if err := m.Scan(src); err == nil || !strings.Contains(err.Error(), message) || !reflect.DeepEqual(m.Get(), before) {
		t.Errorf("Scan(%#v) = %#v, %v; want %#v and an error with %q", src, m.Get(), err, before, message)
	}
}

var noon = time.Date(2024, 2, 29, 12, 0, 0, 5000, time.UTC)

func TestValuesSurviveTheDriver(t *testing.T) {
	roundTrip(t, true, true)
	roundTrip(t, int8(-3), int64(-3))
	roundTrip(t, uint(3), int64(3))
	roundTrip(t, float32(0.5), 0.5)
	roundTrip(t, status("open"), "open")
	roundTrip(t, time.Second, int64(1e9))
	roundTrip(t, []byte{0, 1}, []byte{0, 1})
	roundTrip(t, noon, noon)
	roundTrip(t, stamp(noon), noon)
	roundTrip(t, pointer("a"), "a")
	roundTrip(t, (*string)(nil), nil)
	roundTrip(t, (*shout)(nil), nil)
	roundTrip(t, shout{"a"}, "A")
	roundTrip(t, &shout{"a"}, "A")
	roundTrip(t, sql.NullString{}, nil)
	roundTrip(t, sql.NullInt32{Int32: 4, Valid: true}, int64(4))
	roundTrip(t, sql.Null[point]{}, nil)
	roundTrip(t, sql.Null[point]{V: point{1, 2}, Valid: true}, `{"X":1,"Y":2}`)
	roundTrip(t, []int{1, 2}, `[1,2]`)
	roundTrip(t, []int(nil), `null`)
	roundTrip(t, map[string]any{"a": "<b>"}, `{"a":"<b>"}`)
	roundTrip(t, json.RawMessage(`{"a":1}`), `{"a":1}`)
	roundTrip(t, any("a"), `"a"`)
}

func TestNilBytesAreNotNull(t *testing.T) {
	if stored, _ := orm.Of([]byte(nil)).Value(); !reflect.DeepEqual(stored, []byte{}) {
		t.Errorf("Value = %#v", stored)
	}
}

func TestLargeUnsignedIsAnError(t *testing.T) {
	if stored, err := orm.Of(uint64(math.MaxUint64)).Value(); err == nil {
		t.Errorf("Value = %v", stored)
	}
}

func TestScanTakesWhatDriversReturn(t *testing.T) {
	scans(t, []byte("12"), 12)
	scans(t, int64(1), true)
	scans(t, []byte("a"), status("a"))
	scans(t, "a", []byte("a"))
	scans(t, int64(5), json.RawMessage("5"))
	scans(t, []byte("2024-02-29 12:00:00.000005"), noon)
	scans(t, noon.String()+" m=+0.1", noon)

	buffer := []byte("ab")
	var m orm.Mapped[[]byte]
	if err := m.Scan(buffer); err != nil {
		t.Fatal(err)
	}
	if buffer[0] = 'x'; string(m.Get()) != "ab" {
		t.Error("Scan kept the driver's buffer")
	}
}

func TestScanErrorsLeaveTheValue(t *testing.T) {
	rejects(t, nil, 1, "NULL")
	rejects(t, nil, []byte("a"), "NULL")
	rejects(t, nil, []int{1}, "NULL")
	rejects(t, nil, shout{"a"}, "NULL")
	rejects(t, nil, orm.Union2[int, string]{}, "NULL")
	rejects(t, int64(300), int8(1), "out of range")
	rejects(t, int64(-1), uint(1), "uint")
	rejects(t, "soon", noon, "not a time")
	rejects(t, `{"X":5,"Y":"a"}`, point{1, 2}, "cannot unmarshal")
}

func TestScanReplacesAMap(t *testing.T) {
	old := map[string]int{"a": 1}
	m := orm.Of(old)
	if err := m.Scan(`{"b":2}`); err != nil || len(m.Get()) != 1 || len(old) != 1 {
		t.Errorf("Scan = %v, %v; the old map is %v", m.Get(), err, old)
	}
}

func TestIsZero(t *testing.T) {
	for name, c := range map[string]struct{ got, want bool }{
		"zero":              {orm.Of(0).IsZero(), true},
		"set":               {orm.Of("a").IsZero(), false},
		"pointer to zero":   {orm.Of(pointer(0)).IsZero(), false},
		"own method":        {orm.Of(time.Time{}.Local()).IsZero(), true},
		"nil with a method": {orm.Of((*time.Time)(nil)).IsZero(), true},
		"nil interface":     {orm.Of[any](nil).IsZero(), true},
	} {
		if c.got != c.want {
			t.Errorf("%s: IsZero = %v", name, c.got)
		}
	}
}

func TestUnionsTakeTheMemberThatFits(t *testing.T) {
	type named struct{ Name string }
	for text, want := range map[string]any{
		`5`: 5, `5.5`: 5.5, `{"Name":"a"}`: named{"a"}, `{"X":1}`: point{X: 1}, `{"X":1,"Z":2}`: point{X: 1}, `null`: nil,
	} {
		var u orm.Union4[int, float64, point, named]
		if err := u.Scan([]byte(text)); err != nil || u.Get() != want || u.IsZero() != (want == nil) {
			t.Errorf("Scan(%s) = %#v, %v", text, u.Get(), err)
		}
	}
	var u orm.Union3[int, bool, string]
	u.SetC("5")
	roundTrip(t, u, `"5"`)
	if err := u.Scan(`[]`); err == nil || u.Get() != "5" {
		t.Errorf("Scan of a misfit = %#v, %v", u.Get(), err)
	}
	u.SetA(5)
	scans(t, int64(5), u)
}

func TestMarkersTakeNoSpace(t *testing.T) {
	for _, marker := range []any{
		orm.TypeMap[int]{}, orm.Enum{}, orm.PrimaryKey{}, orm.Unique{}, orm.Index{},
		orm.Check{}, orm.ForeignKey{}, orm.Table[point]{}, orm.Column{}, orm.Join[point, point]{},
		orm.OuterJoin[point, point]{}, orm.Select[point]{}, orm.From[point]{},
	} {
		if typ := reflect.TypeOf(marker); typ.Size() != 0 || reflect.PointerTo(typ).NumMethod() != 0 {
			t.Errorf("%s has a size or a method", typ)
		}
	}
}
