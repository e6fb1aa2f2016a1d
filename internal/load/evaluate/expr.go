package evaluate

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
)

// An Expr is a value that may still depend on inputs. The zero Expr is unknown.
type Expr struct {
	Op     Op
	Text   string // a String, or the operator, function or input to Apply
	Number int64  // an Int, or 1 for a Bool that is true
	Args   []Expr // of an If: the condition, then the two outcomes
}

// An Op is a kind of Expr.
type Op uint8

// The kinds of Expr.
const (
	Unknown Op = iota
	String
	Int
	Bool
	If
	Apply
)

const (
	maxNodes = 400
	maxText  = 4096
)

func literal(v any) Expr {
	switch v := v.(type) {
	case string:
		if len(v) <= maxText {
			return Expr{Op: String, Text: v}
		}
	case int64:
		return Expr{Op: Int, Number: v}
	case bool:
		if v {
			return Expr{Op: Bool, Number: 1}
		}
		return Expr{Op: Bool}
	}
	return Expr{}
}

func apply(name string, args ...Expr) Expr { return Expr{Op: Apply, Text: name, Args: args}.folded() }

func choose(condition, then, otherwise Expr) Expr {
	return Expr{Op: If, Args: []Expr{condition, then, otherwise}}.folded()
}

// folded returns a constant in place of e if it is one, and unknown if e has grown too large.
func (e Expr) folded() Expr {
	if e.size() > maxNodes {
		return Expr{}
	}
	if v := e.eval(nil); v != nil {
		return literal(v)
	}
	return e
}

func (e Expr) size() int {
	n := 1
	for _, arg := range e.Args {
		n += arg.size()
	}
	return n
}

// eval returns a string, an int64 or a bool, or nil when the value is not certain.
func (e Expr) eval(inputs Inputs) any {
	switch e.Op {
	case String:
		return e.Text
	case Int:
		return e.Number
	case Bool:
		return e.Number == 1
	case Unknown:
		return nil
	}
	args := make([]any, len(e.Args))
	known := true
	for i, arg := range e.Args {
		args[i] = arg.eval(inputs)
		known = known && args[i] != nil
	}
	switch {
	case e.Op == If && (args[0] == true || args[1] == args[2]):
		return args[1]
	case e.Op == If && args[0] == false:
		return args[2]
	case e.Op == If || !known:
		return nil
	case functions[e.Text] != nil:
		return functions[e.Text](args)
	case inputs != nil:
		return inputs(e.Text, args)
	}
	return nil
}

// functions are the operators and the library functions that are evaluated.
var functions = map[string]func([]any) any{
	"==": func(args []any) any { return args[0] == args[1] },
	"!=": func(args []any) any { return args[0] != args[1] },
	"<":  binary(cmp.Less[int64]),
	">":  binary(func(a, b int64) bool { return a > b }),
	"<=": binary(func(a, b int64) bool { return a <= b }),
	">=": binary(func(a, b int64) bool { return a >= b }),
	"-":  binary(func(a, b int64) int64 { return a - b }),
	"*":  binary(func(a, b int64) int64 { return a * b }),
	"+": func(args []any) any {
		return cmp.Or(binary(func(a, b int64) int64 { return a + b })(args), binary(func(a, b string) string { return a + b })(args))
	},
	"len": unary(func(s string) int64 { return int64(len(s)) }),

	"strconv.Itoa":       unary(func(n int64) string { return strconv.FormatInt(n, 10) }),
	"strings.ToLower":    unary(strings.ToLower),
	"strings.ToUpper":    unary(strings.ToUpper),
	"strings.TrimSpace":  unary(strings.TrimSpace),
	"strings.TrimPrefix": binary(strings.TrimPrefix),
	"strings.TrimSuffix": binary(strings.TrimSuffix),
	"strings.HasPrefix":  binary(strings.HasPrefix),
	"strings.HasSuffix":  binary(strings.HasSuffix),
	"strings.Contains":   binary(strings.Contains),
	"strings.EqualFold":  binary(strings.EqualFold),
	"fmt.Sprint":         func(args []any) any { return fmt.Sprint(args...) },
	"fmt.Sprintf":        sprintf,
}

func unary[A, R any](f func(A) R) func([]any) any {
	return func(args []any) any {
		if len(args) == 1 {
			if a, ok := args[0].(A); ok {
				return f(a)
			}
		}
		return nil
	}
}

func binary[A, R any](f func(A, A) R) func([]any) any {
	return func(args []any) any {
		if len(args) != 2 {
			return nil
		}
		a, ok := args[0].(A)
		if !ok {
			return nil
		}
		return unary(func(b A) R { return f(a, b) })(args[1:])
	}
}

func sprintf(args []any) any {
	if len(args) == 0 {
		return nil
	}
	format, ok := args[0].(string)
	if !ok || strings.Contains(format, "%T") {
		return nil
	}
	if text := fmt.Sprintf(format, args[1:]...); len(text) <= maxText && !strings.Contains(text, "%!") {
		return text
	}
	return nil
}
