package sqltype

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/ormls/ormls/internal/source/spell"
)

// A call is a type whose arguments are being read.
type call struct {
	*parser
	definition *Definition
	depth      int
	result     *Type

	given   []string // the names of the parameters so far
	numbers [2]*int  // by position
	labels  []string
	seen    map[string]bool // the labels
}

func (c *call) parseArguments() *Error {
	open := c.advance()
	for !c.token.is(")") {
		if c.token.kind == end {
			open.end = len(c.text)
			return open.errorf("the parenthesis is not closed; add )")
		}
		if err := c.parseArgument(); err != nil {
			return err
		}
		if c.token.is(",") {
			c.advance()
		} else if !c.token.is(")") && c.token.kind != end {
			return c.unexpected("a comma or )")
		}
	}
	c.advance()
	return nil
}

func (c *call) parseArgument() *Error {
	first := c.token
	if parameter := c.nextPositional(); parameter != nil {
		return c.parseValue(parameter, first)
	}
	if first.kind != word && first.kind != quoted {
		return c.unexpected("an argument")
	}
	if first.kind == quoted || startsWithDigit(first.value) {
		return first.errorf("%s is not an argument of %s", c.text[first.start:first.end], c.definition.Signature())
	}
	parameter, err := c.named(c.advance())
	switch {
	case err != nil:
		return err
	case c.token.is("="):
		c.advance()
		return c.parseValue(parameter, first)
	case parameter.Kind != Flag:
		return first.errorf("%s needs a value; write %s=…", parameter.Name, parameter.Name)
	}
	c.setFlag(parameter.Name, true)
	return c.give(parameter, first)
}

func startsWithDigit(text string) bool { return text != "" && '0' <= text[0] && text[0] <= '9' }

// nextPositional returns the parameter that the current token fills without naming it, or nil.
func (c *call) nextPositional() *Parameter {
	for i := range c.definition.Parameters {
		switch parameter := &c.definition.Parameters[i]; {
		case !parameter.Positional || slices.Contains(c.given, parameter.Name):
		case parameter.Kind == Element,
			parameter.Kind == Labels && c.token.kind == quoted,
			parameter.Kind == Number && (c.token.is("-") || c.token.kind == word && startsWithDigit(c.token.value)):
			return parameter
		}
	}
	return nil
}

func (c *call) named(name token) (*Parameter, *Error) {
	var names []string
	for i := range c.definition.Parameters {
		parameter := &c.definition.Parameters[i]
		if parameter.Kind == Labels {
			continue
		}
		if strings.EqualFold(name.value, parameter.Name) || strings.EqualFold(name.value, parameter.alias) {
			return parameter, nil
		}
		names = append(names, parameter.Name)
	}
	nearest, _ := spell.Nearest(name.value, names)
	advice := "write " + c.definition.Signature()
	err := name.unknown(nearest, advice, "%s has no argument %q", c.definition.Name, name.value)
	// String(abc) and Enum(a,b) are values of the wrong form rather than options.
	if nearest == "" && !c.token.is("=") && len(c.definition.Parameters) > 0 && c.definition.Parameters[0].Positional {
		err.Unknown = false
	}
	return nil, err
}

func (c *call) give(parameter *Parameter, at token) *Error {
	if slices.Contains(c.given, parameter.Name) {
		return at.errorf("%s is given twice; remove one", parameter.Name)
	}
	c.given = append(c.given, parameter.Name)
	return nil
}

func (c *call) parseValue(parameter *Parameter, first token) (err *Error) {
	value := c.token
	switch parameter.Kind {
	case Element:
		if c.result.Element, err = c.parseType(c.depth + 1); err != nil {
			return err
		}
		return c.give(parameter, first)
	case Labels:
		return c.addLabel(c.advance())
	case Number:
		number, fault := strconv.ParseUint(value.value, 10, 32)
		if value.kind != word || fault != nil {
			return c.unexpected("a whole number for " + parameter.Name)
		}
		c.setNumber(parameter, int(number))
	case Flag:
		on := strings.EqualFold(value.value, "true")
		if value.kind != word || !on && !strings.EqualFold(value.value, "false") {
			return c.unexpected("true or false for " + parameter.Name)
		}
		c.setFlag(parameter.Name, on)
	case Word:
		if value.kind != word && value.kind != quoted || value.value == "" {
			return c.unexpected("a name for " + parameter.Name)
		}
		if err := c.setWord(parameter.Name, value); err != nil {
			return err
		}
	}
	c.advance()
	return c.give(parameter, first)
}

func (c *call) addLabel(label token) *Error {
	if c.seen[label.value] {
		return label.errorf("label %q is listed twice; remove one", label.value)
	}
	if c.seen == nil {
		c.seen = map[string]bool{}
	}
	c.seen[label.value], c.labels = true, append(c.labels, label.value)
	return nil
}

func (c *call) setNumber(parameter *Parameter, number int) {
	switch {
	case parameter.Name == "dimensions":
		c.result.Dimensions = number
	case c.result.Enum != nil:
		c.result.Enum.Length = number
	case parameter.Name == scale.Name:
		c.numbers[1] = &number
	default:
		c.numbers[0] = &number
	}
}

func (c *call) setFlag(name string, on bool) {
	switch t := c.result; name {
	case timezone.Name:
		t.Timezone = on
	case unsigned.Name:
		t.Unsigned = on
	case zerofill.Name:
		t.Zerofill = on
	case "varying":
		t.Varying = on
	case "native_enum":
		t.Enum.NotNative = !on
	case inherit.Name:
		t.Enum.InheritSchema = on
	}
}

var intervalFields = []string{
	"YEAR", "MONTH", "DAY", "HOUR", "MINUTE", "SECOND", "YEAR TO MONTH", "DAY TO HOUR", "DAY TO MINUTE",
	"DAY TO SECOND", "HOUR TO MINUTE", "HOUR TO SECOND", "MINUTE TO SECOND",
}

func (c *call) setWord(name string, value token) *Error {
	switch t := c.result; name {
	case enumName.Name:
		t.Enum.Name = value.value
	case collation.Name:
		t.Collation = value.value
	case charset.Name:
		t.Charset = value.value
	case "fields":
		if t.Fields = value.value; !slices.Contains(intervalFields, strings.ToUpper(t.Fields)) {
			return value.errorf("an interval has no fields %q; use one of %s", t.Fields, strings.Join(intervalFields, ", "))
		}
	}
	return nil
}

// finish stores what was gathered, and checks the arguments against each other.
func (c *call) finish(name token) *Error {
	t := c.result
	for _, number := range c.numbers {
		if number != nil {
			t.Arguments = append(t.Arguments, *number)
		}
	}
	if t.Enum != nil {
		t.Enum.Labels = c.labels
	} else {
		t.Members = c.labels
	}
	switch {
	case c.numbers[0] == nil && c.numbers[1] != nil:
		return name.errorf("a scale needs a precision; write %s(precision,scale)", t.Name)
	case c.definition.Family == Array && t.Element == nil:
		return name.errorf("ARRAY needs the type of its elements, as in ARRAY(Integer)")
	case t.Dimensions > maxDepth:
		return name.errorf("an array has at most %d dimensions", maxDepth)
	case t.Name == "SET" && len(t.Members) == 0:
		return name.errorf("SET needs its labels, as in SET('a','b')")
	case t.Enum != nil && t.Enum.Length > 0 && t.Enum.Length < t.Enum.longestLabel():
		return name.errorf("length=%d cannot hold the longest label; write length=%d or more", t.Enum.Length, t.Enum.longestLabel())
	}
	return nil
}

func (e *Enum) longestLabel() (longest int) {
	for _, label := range e.Labels {
		longest = max(longest, utf8.RuneCountInString(label))
	}
	return longest
}
