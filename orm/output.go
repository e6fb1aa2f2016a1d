package orm

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// An Output puts one thing from each row into a field of a [Bundle]'s struct.
type Output struct {
	plan   func(*bundle) (take func(row []any) error)
	object bool
}

// Into puts the value into target. NULL is an error.
func (a Attribute[T]) Into(target *T) Output { return valueOutput(a.expression, target) }

// IntoOptional puts the value into target, and nil for NULL.
func (a Attribute[T]) IntoOptional(target **T) Output { return valueOutput(a.expression, target) }

//go:noinline
func valueOutput(e expression, target any) Output {
	if isNil(target) {
		return Output{}
	}
	return Output{plan: func(b *bundle) func([]any) error {
		positions, number := b.positions(e), len(b.takers)+1
		return func(row []any) error { return b.outputError(e, number, loadValue(target, row[positions[0]])) }
	}}
}

func (b *bundle) outputError(e expression, number int, err error) error {
	if err == nil {
		return nil
	}
	if errors.Is(err, errNull) {
		err = errors.New("it is NULL; use IntoOptional")
	}
	return b.st.wrap(fmt.Errorf("output %d (%s) does not fit its target: %w", number, cmp.Or(e.name, e.label, "an aggregate"), err))
}

// Into puts the composite into target.
func (a CompositeAttribute[T]) Into(target *T) Output {
	if target == nil {
		return Output{}
	}
	return a.output(func(value *T, _ bool) { *target = *value }, false)
}

// IntoOptional puts the composite into target, and nil when all its members are NULL.
func (a CompositeAttribute[T]) IntoOptional(target **T) Output {
	if target == nil {
		return Output{}
	}
	return a.output(func(value *T, null bool) {
		if *target = nil; !null {
			own := *value
			*target = &own
		}
	}, true)
}

func (a CompositeAttribute[T]) output(put func(value *T, null bool), optional bool) Output {
	return Output{plan: func(b *bundle) func([]any) error {
		var value T
		_, members, err := a.members(&value)
		b.st.fail(err)
		positions, number := b.positions(a.asExpression()), len(b.takers)+1
		return func(row []any) error {
			null := optional && !slices.ContainsFunc(positions, func(position int) bool { return row[position] != nil })
			for i := 0; !null && i < len(members); i++ {
				if err := members[i].load(row[positions[i]]); err != nil {
					return b.outputError(a.asExpression(), number, err)
				}
			}
			put(&value, null)
			return nil
		}
	}}
}

// Object puts an object of the query's model, or of one that it joins, into target: nil where an outer join found none.
// The query's Load holds for the former, and options for either.
func Object[M any](target **M, options ...LoadOption) Output { return ObjectAs("", target, options...) }

// ObjectAs is [Object] for the use of a model that As has named. With FromSQL, name begins the labels of its columns.
func ObjectAs[M any](name string, target **M, options ...LoadOption) Output {
	if target == nil {
		return Output{}
	}
	return Output{object: true, plan: func(b *bundle) func([]any) error {
		m, err := mapperOf(reflect.TypeFor[*M]())
		var n *node
		if err == nil {
			n, err = b.objects(m, name, options)
		}
		b.st.fail(err)
		return func(row []any) error {
			in, _, err := b.collect(n, row)
			if *target = nil; in != nil {
				*target = in.part(m).(*M)
			}
			return err
		}
	}}
}

// objects adds the node of a model's objects.
func (b *bundle) objects(m *mapper, alias string, options []LoadOption) (*node, error) {
	o := b.st.first(m, func(o *occurrence) bool { return o.alias == alias && o.mapper.isA(m) })
	switch {
	case o == b.st.sources[0]:
		options, b.root = slices.Concat(b.loads, options), nil
	case b.labels != nil:
		o, b.root = &occurrence{mapper: m, alias: alias}, &node{} // only the query's model takes bare labels
	case o == nil:
		return nil, m.errorf("the query has no such model named %q for an Object; Join it", alias)
	default:
		b.root = &node{} // only the query's model is locked
	}
	c, err := newChoice(o.mapper, options, nil)
	if err != nil {
		return nil, err
	}
	n, err := b.nodeOf(o, c, options, nil)
	if err == nil {
		n.repeats, b.nodes = true, append(b.nodes, n)
	}
	return n, err
}
