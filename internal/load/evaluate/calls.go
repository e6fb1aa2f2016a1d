package evaluate

import (
	"go/ast"
	"go/types"
	"strings"

	"github.com/ormls/ormls/internal/load/program"
)

// resultKinds has the first result of well-known functions, by package.Name, and of methods, by
// .Name. Their packages and declarations are often not loaded.
var resultKinds = map[string]string{
	"fmt.Sprint": "string", "fmt.Sprintf": "string", "strings.Join": "string", "strings.ToLower": "string",
	"strings.ToUpper": "string", "strings.TrimSpace": "string", "strconv.Itoa": "string",
	"strconv.FormatInt": "string", "strconv.FormatUint": "string", "strconv.FormatFloat": "string",
	"time.Now": KindTime, "time.Date": KindTime, "time.Unix": KindTime, "time.Time": KindTime,

	".String": "string", ".Format": "string", ".EncodeToString": "string", ".MarshalToString": "string",
	".Marshal": KindBytes, ".MarshalIndent": KindBytes, ".MarshalJSON": KindBytes, ".MarshalText": KindBytes,
	".MarshalBinary": KindBytes, ".Bytes": KindBytes,
	".Unix": "int64", ".UnixMilli": "int64", ".UnixMicro": "int64", ".UnixNano": "int64", ".Int64": "int64",
	".UTC": KindTime, ".Local": KindTime, ".In": KindTime,
}

func (f *frame) call(e *ast.CallExpr, s scope) []value {
	arguments := make([]value, len(e.Args))
	for i, argument := range e.Args {
		arguments[i] = f.value(argument, s)
	}
	if target := f.typeOf(e.Fun, s); target != nil {
		return []value{nth(arguments, 0).as(target)}
	}
	switch callee := ast.Unparen(e.Fun).(type) {
	case *ast.Ident:
		if s.find(callee.Name) != nil {
			return nil
		}
		if builtin, ok := f.Lookup(callee).(*types.Builtin); ok && len(e.Args) > 0 {
			return []value{callBuiltin(builtin.Name(), arguments[0], f.typeOf(e.Args[0], s))}
		}
		return f.enter(f.Lookup(callee), value{}, arguments)
	case *ast.SelectorExpr:
		pkg := f.qualifier(callee.X, s)
		if pkg == "" {
			return f.callMethod(f.value(callee.X, s), callee.Sel.Name, arguments)
		}
		f.readsClock = f.readsClock || pkg == "time" && callee.Sel.Name == "Now"
		if results := callLibrary(pkg, callee.Sel.Name, arguments, e.Ellipsis.IsValid()); results != nil {
			return results
		}
		if results := f.enter(f.Lookup(callee), value{}, arguments); nth(results, 0).kind.Op != Unknown {
			return results
		}
		return wellKnown("." + callee.Sel.Name)
	}
	return nil
}

func callBuiltin(name string, first value, firstType types.Type) value {
	switch {
	case name == "len":
		return value{expr: length(first), kind: literal("int")}
	case name == "new" && firstType != nil:
		v := zeroOf(firstType)
		v.pointer = true
		return v
	case name == "make":
		return ofType(firstType)
	case name == "append":
		return value{typ: first.typ, kind: first.kind}
	}
	return value{}
}

func callLibrary(pkg, name string, arguments []value, spread bool) []value {
	qualified := pkg + "." + name
	switch {
	case pkg == "errors" && name == "New", name == "Errorf":
		return []value{{failure: true}}
	case qualified == "time.Time":
		return []value{{kind: literal(KindTime), zero: nth(arguments, 0).zero}}
	case functions[qualified] == nil || spread:
		return wellKnown(qualified)
	}
	result := nth(wellKnown(qualified), 0)
	operands := make([]Expr, len(arguments))
	for i, argument := range arguments {
		// A defined type may format itself, in a method that is not loaded.
		if _, defined := argument.typ.(*types.Named); pkg != "fmt" || !defined || argument.kind.Text == "string" || strings.Contains(operands[0].Text, "%d") {
			operands[i] = argument.expr
		}
	}
	result.expr = apply(qualified, operands...)
	return []value{result}
}

func wellKnown(name string) []value {
	if kind, ok := resultKinds[name]; ok {
		return []value{ofKind(kind), null}
	}
	return nil
}

func (f *frame) callMethod(receiver value, name string, arguments []value) []value {
	switch {
	case strings.HasPrefix(receiver.argument, "db") && name == "Name":
		return []value{{expr: apply(InputDialect), kind: literal("string")}}
	case receiver.argument == "namer":
		operands := make([]Expr, len(arguments))
		for i, argument := range arguments {
			operands[i] = argument.expr
		}
		return []value{{expr: apply("namer."+name, operands...), kind: literal("string")}}
	case name == "IsZero" && receiver.zero:
		return []value{{expr: literal(true)}}
	case receiver.typ == nil:
		return wellKnown("." + name)
	}
	method, path, _ := types.LookupFieldOrMethod(receiver.typ, true, f.Package, name)
	for ; len(path) > 1; path = path[1:] {
		fields, ok := receiver.underlying().(*types.Struct)
		if !ok {
			return nil
		}
		receiver.receiver = false
		receiver = f.member(receiver, fields.Field(path[0]).Name())
	}
	if results := f.enter(method, receiver, arguments); nth(results, 0).kind.Op != Unknown {
		return results
	}
	return wellKnown("." + name)
}

// enter returns the results of a function or a method, as far as its body or its signature tell.
func (f *frame) enter(object types.Object, receiver value, arguments []value) []value {
	function, ok := object.(*types.Func)
	if !ok {
		return nil
	}
	results := f.invoke(function, receiver, arguments)
	// A summary holds for a zero receiver and for GORM's own arguments.
	if summary, ok := imported(f.prog, function); ok && results == nil && receiver.zero && (len(arguments) == 0 || arguments[0].argument != "") {
		results = []value{{expr: summary.Result, kind: summary.Kind}}
	}
	declared := function.Signature().Results()
	for i := range declared.Len() {
		if i == len(results) {
			results = append(results, value{})
		}
		if t := declared.At(i).Type(); !program.Unknown(t) && !types.IsInterface(t) {
			results[i].typ, results[i].kind = t, ofType(t).kind
		}
	}
	return results
}
