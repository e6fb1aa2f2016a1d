package orm_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"sync"
	"testing"

	"github.com/ormls/ormls/orm"
)

type node struct {
	Base
	ID     orm.Mapped[int]
	Next   orm.Mapped[*node]                  `json:",omitzero"`
	List   orm.Mapped[[]*node]                `json:",omitzero"`
	Keyed  orm.Mapped[map[string]*node]       `json:",omitzero"`
	Either orm.Mapped[orm.Union2[int, *node]] `json:",omitzero"`
	Back   orm.Mapped[*node]                  `json:"-"`
}

// custom writes a field that its tag hides.
type custom struct {
	Next orm.Mapped[*custom] `json:"-"`
}

func (c *custom) MarshalJSON() ([]byte, error) { return json.Marshal(c.Next) }

func TestJSONRoundTrip(t *testing.T) {
	const text = `{"ID":1,"Next":{"ID":2,"Either":3},"List":[{"ID":4}],"Keyed":{"\u003c":{"ID":5}}}`
	var n node
	if err := json.Unmarshal([]byte(text), &n); err != nil {
		t.Fatal(err)
	}
	if got, err := json.Marshal(n); err != nil || string(got) != text {
		t.Errorf("Marshal = %s, %v", got, err)
	}
}

func TestCyclesAreErrors(t *testing.T) {
	var next, list, keyed, either node
	next.Next.Set(&node{Next: orm.Of(&next)})
	list.List.Set([]*node{{}, &list})
	keyed.Keyed.Set(map[string]*node{"self": &keyed})
	var union orm.Union2[int, *node]
	union.SetB(&either)
	either.Either.Set(union)
	var c custom
	c.Next.Set(&c)

	for _, value := range []any{&next, &list, &keyed, &either, &c} {
		if _, err := json.Marshal(value); err == nil || !strings.Contains(err.Error(), "refers to itself") || len(err.Error()) > 400 {
			t.Errorf("Marshal of %s: %.500v", reflect.TypeOf(value), err)
		}
	}
	if _, err := next.Next.Value(); err == nil {
		t.Error("Value of a cycle succeeded")
	}
}

func TestDepthAndSharingAreNoCycle(t *testing.T) {
	const length = 300
	shared, head := &node{}, &node{}
	for range length {
		link := &node{Next: orm.Of(head), List: orm.Of([]*node{shared, shared})}
		head.Back.Set(link)
		head = link
	}
	var group sync.WaitGroup
	for range 2 {
		group.Add(1)
		go func() {
			defer group.Done()
			if text, err := json.Marshal(head); err != nil || strings.Count(string(text), "Next") != length {
				t.Errorf("Marshal = %.80s, %v", text, err)
			}
		}()
	}
	group.Wait()
}
