package calls

import (
	"go/ast"
	"go/constant"
	"go/token"
	"strings"

	"github.com/ormls/ormls/internal/load/code"
	"github.com/ormls/ormls/internal/schema/tag"
)

// A string that is longer, or has more parts, is unknown: a few lines can double one without end.
const (
	maxTextSize  = 1 << 20
	maxTextParts = 512
)

func (f *frame) literal(literal *ast.BasicLit) Value {
	if literal.Kind != token.STRING {
		if value := constant.MakeFromLiteral(literal.Value, literal.Kind, 0); value.Kind() != constant.Unknown {
			return Value{Kind: Constant, Const: value}
		}
		return Value{}
	}
	span := f.Span(literal)
	if written := span.Text(); written != "" && (len(written) == 1 || written[0] != written[len(written)-1]) { // half typed
		return constantText(textOf(tag.NewText(span).From(1)))
	}
	return constantText(textOf(tag.Unquote(span)))
}

func constantText(text Text) Value {
	v := Value{Kind: Constant, Const: constant.MakeString(text.S), Text: text, Type: code.NewBasic("string")}
	v.Span, _ = text.Span(0, len(text.S))
	return v
}

func isText(v *Value) bool {
	_, isConstant := v.String()
	return isConstant || v.Kind == Concat || v.Type.IsString()
}

// concat joins strings. Constants that meet become one.
func concat(values ...*Value) Value {
	var parts []*Value
	add := func(part *Value) {
		_, isConstant := part.String()
		if last := len(parts) - 1; last >= 0 && isConstant && part.Format == 0 && parts[last].Format == 0 {
			if _, follows := parts[last].String(); follows && len(parts[last].Text.Pieces) < maxTextParts && len(parts[last].Text.S) < maxTextSize {
				joined := constantText(parts[last].Text.join(part.Text))
				parts[last] = &joined
				return
			}
		}
		parts = append(parts, part)
	}
	for _, v := range values {
		if v.Kind != Concat || v.Format != 0 {
			add(v)
			continue
		}
		for _, part := range v.Parts {
			add(part)
		}
	}
	switch {
	case len(parts) > maxTextParts || len(parts) > 0 && len(parts[len(parts)-1].Text.S) > maxTextSize:
		return Value{}
	case len(parts) == 1 && parts[0].Kind == Constant && parts[0].Format == 0:
		return *parts[0]
	}
	return Value{Kind: Concat, Parts: parts}
}

// format returns what fmt.Sprintf makes of a constant format, unless that picks its arguments by number.
func format(pattern *Value, args []*Value) (Value, bool) {
	text, ok := pattern.String()
	if !ok {
		return Value{}, false
	}
	var parts []*Value
	keep := func(from, to int) {
		if from < to {
			part := constantText(pattern.Text.Slice(from, to))
			parts = append(parts, &part)
		}
	}
	for at := 0; ; {
		i := strings.IndexByte(text[at:], '%')
		if i < 0 {
			keep(at, len(text))
			return concat(parts...), len(args) == 0 && len(parts) > 0
		}
		start := at + i
		verb := len(text) - len(strings.TrimLeft(text[start+1:], "+-# .0123456789"))
		if verb == len(text) || text[verb] == '[' || text[verb] == '*' || text[verb] != '%' && len(args) == 0 {
			return Value{}, false
		}
		if text[verb] == '%' {
			keep(at, start+1)
			at = verb + 1
			continue
		}
		keep(at, start)
		part := *args[0]
		_, isConstant := part.String()
		if plain := verb == start+1 && (text[verb] == 's' || text[verb] == 'v'); !plain || !isConstant && part.Kind != Concat {
			part.Format = rune(text[verb])
		}
		parts, args, at = append(parts, &part), args[1:], verb+1
	}
}
