package modelgen

import (
	"testing"

	"github.com/ormls/ormls/internal/orms/mapped"
	"github.com/ormls/ormls/internal/schema/tag"
)

func TestNames(t *testing.T) {
	for table, want := range map[string][2]string{
		"order_lines": {"OrderLine", "OrderLines"}, "categories": {"Category", "Categories"}, "addresses": {"Address", "Addresses"},
		"address": {"Address", "Addresses"}, "status": {"Status", "Statuses"}, "people": {"Person", "People"}, "news": {"News", "NewsList"},
		"API_KEYS": {"APIKey", "APIKeys"}, "shortUrls": {"ShortURL", "ShortURLs"}, "2fa": {"X2fa", "X2faList"}, "表": {"X表", "X表List"}, "": {"X", "XList"},
	} {
		if one := singular(exported(table)); one != want[0] || plural(one) != want[1] {
			t.Errorf("%s: got %s and %s", table, one, plural(one))
		}
	}
}

func TestSQLStaysOneOption(t *testing.T) {
	for _, sql := range []string{`"it's" > 0`, `"a;b" = ';'`, `"a)" + "(b"`, `"it's" = ');'`, `f(")))")`} {
		options, fault := mapped.Grammar.Split(tag.Plain("sql:" + balanced(sql) + ";name:x"))
		if fault != nil || len(options) != 2 {
			t.Errorf("%s: got %d options and %v", balanced(sql), len(options), fault)
		}
	}
}
