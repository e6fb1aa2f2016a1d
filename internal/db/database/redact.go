package database

import (
	"cmp"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A password stands in the user part of a URL or of a driver's string, or among options. Each pattern's
// groups are what comes before it, the password, and what comes after it.
var passwordPatterns = []func() *regexp.Regexp{
	lazyPattern(`(?s)://[^:/]*(:)(.+)(@)`),
	lazyPattern(`(?s)^[^:/]*(:)((?:[^/]|/[^/]).*|/)(@)`),
	lazyPattern(`(?i)(?:^|^-[\w-]+=|[\s?&;]\w*?)((?:pass|passwd|password|pwd|_key)\s*=\s*)('(?:[^'\\]|\\.)+'|[^&\s]+)()`),
}

// IsAddress reports whether a text is a URL or has a password, and so can be no package or path.
func IsAddress(text string) bool {
	if _, err := os.Stat(text); err == nil {
		return false
	}
	return urlString().MatchString(text) || mysqlString().MatchString(text) ||
		slices.ContainsFunc(passwordPatterns, func(pattern func() *regexp.Regexp) bool { return pattern().MatchString(text) })
}

// Redact returns an error without the passwords of some texts, each of which may be an address. A password
// is masked only between what surrounds it there, since one like "1" or "postgres" is a part of much else.
func Redact(err error, texts ...string) error {
	if err == nil {
		return nil
	}
	var pairs []string
	for _, text := range texts {
		for _, pattern := range passwordPatterns {
			for _, match := range pattern().FindAllStringSubmatch(text, -1) {
				before, password, after := match[1], match[2], match[3]
				decoded, _ := url.PathUnescape(password)
				quoted := strconv.Quote(password)
				for _, spelling := range []string{password, cmp.Or(decoded, password), quoted[1 : len(quoted)-1], filepath.Clean(password)} {
					pairs = append(pairs, before+spelling+after, before+"*****"+after)
				}
				if start, _, cut := strings.Cut(password, ","); cut && start != "" { // a flag that takes a list quotes each piece
					pairs = append(pairs, before+start+`"`, before+`*****"`)
				}
			}
		}
	}
	return &redacted{err, strings.NewReplacer(pairs...)}
}

type redacted struct {
	cause error
	mask  *strings.Replacer
}

func (r *redacted) Error() string { return r.mask.Replace(r.cause.Error()) }
func (r *redacted) Unwrap() error { return r.cause }
