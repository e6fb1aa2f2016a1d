package lsp_test

import (
	"bytes"
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"

	"github.com/ormls/ormls/internal/lsp/lsptest"
	"github.com/ormls/ormls/internal/ormtest"
)

// markupModels returns a model of each ORM with some text as every name, comment and expression.
func markupModels(text string) string {
	tag := func(key, format string) string {
		return strconv.Quote(key + ":" + strconv.Quote(strings.ReplaceAll(format, "@", text)))
	}
	return fmt.Sprintf(`package app
import ("github.com/ormls/ormls/orm"; "github.com/uptrace/bun")
type _A_ struct {
	orm.Base %s
	ID orm.Mapped[int] %s
	Kind orm.Mapped[string] %s
	Sum orm.Mapped[int] %s
}
type _B_ struct { _A_ %s }
type G struct { ID int %s }
type U struct { bun.BaseModel %s; ID int %s }
`, tag("orm", "table:'@';comment:'@';polymorphic_on:Kind;polymorphic_identity:'@'"), tag("orm", "primary_key;column:'@'"),
		tag("orm", "type:'@';server_default:'@';check:@;comment:'@';index"), tag("orm", "expr:@"), tag("orm", "polymorphic_identity:'x@'"),
		tag("gorm", "primaryKey;column:@;type:@;default:@;comment:@;index:@"), tag("bun", "table:@"), tag("bun", "@,pk,type:@,default:@"))
}

func TestSourceTextStaysTextInMarkdown(t *testing.T) {
	t.Parallel()
	const name = "app.go"
	markdown := goldmark.New(goldmark.WithExtensions(extension.GFM), goldmark.WithRendererOptions(html.WithUnsafe()))
	ours := regexp.MustCompile(`</?(p|ul|li|pre|code)( class="language-sql")?>`)
	c := lsptest.Start(t, ormtest.Module(t, map[string]string{name: "package app\n"}), lsptest.Options{})
	for _, text := range []string{
		"**bold** _slanted_ ~~struck~~", "[link](target) ![image](source)", "<b>tag</b> <!-- comment -->", "www.example.com a@example.com",
		"`one` ``two`` *x*", "x\n```\n# heading\n\n> quote\n", "x\r\r---\r1. item", `\`, "a|b\n-|-\n",
	} {
		c.Edit(name, 0, len(c.Text(name)), markupModels(text))
		seen := map[string]bool{}
		for offset := 0; offset < len(c.Text(name)); offset += 3 {
			var result hoverResult
			c.Call("textDocument/hover", positionParams(c, name, c.Range(name, offset, offset)), &result)
			seen[result.Contents.Value] = true
			if _, end := c.Offsets(name, result.Range); end-offset > 20 { // a long option has one page
				offset = end - 3
			}
		}
		if len(seen) < 15 {
			t.Errorf("%q gives only %d pages", text, len(seen))
		}
		for page := range seen {
			var rendered bytes.Buffer
			must(t, markdown.Convert([]byte(page), &rendered))
			if strings.Contains(ours.ReplaceAllString(rendered.String(), ""), "<") {
				t.Errorf("%q became markup:\n%s\n\n%s", text, page, &rendered)
			}
		}
	}
}
