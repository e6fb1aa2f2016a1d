package orm

import (
	"database/sql/driver"
	"fmt"
	"math"
	"reflect"
	"strings"
	"testing"
	"time"
)

type (
	shade   string
	shouted string
	rank    uint8
)

func (s shouted) Value() (driver.Value, error) { return strings.ToUpper(string(s)), nil }

func to[T any](value T) *T { return &value }

var storedSamples = []any{
	nil, int64(0), int64(-1), int64(7), int64(256), int64(math.MaxInt64), int64(math.MinInt64), 0.1, 0.0, math.Copysign(0, -1), 1e300, math.Inf(1),
	"", "red", "12", "01:00:00", []byte("red"), []byte("12"), true, time.Unix(5, 0),
}

// agree holds a field that generated code has named to the same field as reflection treats it.
func agree[T any](t *testing.T, name func(mappedField[T]) any, values ...T) {
	t.Run(reflect.TypeFor[T]().String(), func(t *testing.T) {
		var named, reflected Mapped[T]
		outcome := func(f field, loadErr error) string {
			stored, err := f.store()
			text := fmt.Sprintf("%v; stores %#v, %v; holds", loadErr, stored, err)
			for _, other := range storedSamples {
				text += fmt.Sprint(" ", f.holds(other))
			}
			return text
		}
		f := name(&named).(field)
		for _, stored := range storedSamples {
			if got, want := outcome(f, f.load(stored)), outcome(&reflected, reflected.load(stored)); got != want {
				t.Errorf("after loading %#v:\n%s\nwant\n%s", stored, got, want)
			}
		}
		for _, value := range values {
			named, reflected = Of(value), Of(value)
			if got, want := outcome(f, nil), outcome(&reflected, nil); got != want {
				t.Errorf("with %v:\n%s\nwant\n%s", value, got, want)
			}
		}
	})
}

func TestScalarsAgreeWithReflection(t *testing.T) {
	agree(t, GeneratedInteger[int32], math.MinInt32)
	agree(t, GeneratedInteger[rank], 255)
	agree(t, GeneratedInteger[uint64], math.MaxUint64, 1<<63)
	agree(t, GeneratedInteger[time.Duration], time.Hour)
	agree(t, GeneratedOptionalInteger[int16], nil, to[int16](7))
	agree(t, GeneratedFloat[float32], 0.1, float32(math.Inf(1)))
	agree(t, GeneratedOptionalFloat[float64], nil, to(0.1))
	agree(t, GeneratedText[shade], "red")
	agree(t, GeneratedText[shouted], "red")
	agree(t, GeneratedOptionalText[shouted], to[shouted]("red"))
	agree(t, GeneratedOptionalText[string], nil, to(""))
}

func TestScalarsLoadWithoutAllocating(t *testing.T) {
	var level Mapped[rank]
	var stored any = int64(7)
	if allocations := testing.AllocsPerRun(10, func() {
		if f := GeneratedInteger(&level).(field); f.load(stored) != nil || !f.holds(stored) {
			t.Error("it does not hold what it loaded")
		}
	}); allocations != 0 {
		t.Errorf("%v allocations", allocations)
	}
}
