// Package evaluate tells what the methods through which a type talks to GORM return for a zero
// receiver. It reads their syntax and runs nothing: whatever it cannot follow is unknown, and its
// work is bounded.
package evaluate

import (
	"go/types"
	"slices"

	"github.com/ormls/ormls/internal/load/program"
)

// A Summary is what a method returns. It is plain data, so it can travel as an analysis fact.
type Summary struct {
	Result Expr // the value of the first result
	Kind   Expr // its dynamic type, as the name of a basic type or one of the Kind constants

	// ReceiverField is the first field of the receiver that the method reads.
	ReceiverField string
	ReadsClock    bool // it calls time.Now
}

// The kinds of result that are not the name of a basic type.
const (
	KindNil   = "nil" // also any result that comes with an error
	KindBytes = "bytes"
	KindTime  = "time"
)

// Inputs answers what depends on a method's arguments, with a string, an int64, a bool, or nil for
// what it does not know. It is asked for one of the Input constants, for "field." and the name of a
// member of schema.Field, and for "namer." and the name of a method of schema.Namer.
type Inputs func(name string, arguments []any) any

// The inputs with a fixed name.
const (
	InputDialect    = "dialect"    // db.Dialector.Name()
	InputSetting    = "setting"    // field.TagSettings[key]
	InputHasSetting = "hasSetting" // whether that key is there
	InputStruct     = "struct"     // the name that a namer is asked about
)

// Of returns the summary of a method.
func Of(prog *program.Program, method *types.Func) Summary {
	if summary, ok := imported(prog, method); ok {
		return summary
	}
	method = method.Origin()
	return program.MemoOf(prog, method, summaryKey{method}, func() Summary { return summarize(prog, method) })
}

// OfNamer returns the summary of the TableName of a namer that embeds GORM's, and nothing is known of its other fields.
func OfNamer(prog *program.Program, method *types.Func) *Summary {
	type key struct{ method *types.Func }
	return program.MemoOf(prog, method, key{method}, func() *Summary {
		receiver := ofType(program.Indirect(method.Signature().Recv().Type()))
		receiver.members = map[string]value{}
		if fields, ok := receiver.underlying().(*types.Struct); ok {
			for field := range fields.Fields() {
				receiver.members[field.Name()] = ofType(field.Type())
			}
		}
		receiver.members["NamingStrategy"] = value{argument: "namer"}
		results := (&evaluation{prog: prog}).invoke(method, receiver, []value{{expr: apply(InputStruct), kind: literal("string")}})
		return &Summary{Result: nth(results, 0).expr}
	})
}

type summaryKey struct{ method *types.Func }

func imported(prog *program.Program, method *types.Func) (Summary, bool) {
	switch fact, _ := prog.Summary(method.Origin()); fact := fact.(type) {
	case Summary:
		return fact, true
	case *Summary:
		return *fact, true
	}
	return Summary{}, false
}

// Text returns the string that the method returns, if that is certain. Inputs may be nil.
func (s Summary) Text(inputs Inputs) (string, bool) {
	text, ok := s.Result.eval(inputs).(string)
	return text, ok
}

// ReadsSetting reports whether the result depends on an option of the field's tag.
func (s Summary) ReadsSetting(key string) bool {
	var reads func(Expr) bool
	reads = func(e Expr) bool {
		asks := e.Op == Apply && (e.Text == InputSetting || e.Text == InputHasSetting) && len(e.Args) == 1 && e.Args[0].Text == key
		return asks || slices.ContainsFunc(e.Args, reads)
	}
	return reads(s.Result)
}

// Likeliest returns the string that the method returns if each condition that cannot be told holds.
func (s Summary) Likeliest(inputs Inputs) (string, bool) {
	result := s.Result
	for result.Op == If {
		if result.Args[0].eval(inputs) == false {
			result = result.Args[2]
		} else {
			result = result.Args[1]
		}
	}
	text, ok := result.eval(inputs).(string)
	return text, ok
}

// Kinds returns each dynamic type that the result may have, and whether there can be no other.
func (s Summary) Kinds() (kinds []string, complete bool) {
	complete = true
	for pending := []Expr{s.Kind}; len(pending) > 0; {
		next := pending[0]
		switch pending = pending[1:]; {
		case next.Op == If:
			pending = append(pending, next.Args[1:]...)
		case next.Op != String:
			complete = false
		case !slices.Contains(kinds, next.Text):
			kinds = append(kinds, next.Text)
		}
	}
	return kinds, complete
}
