package dialect

import (
	"crypto/md5"
	"encoding/hex"
	"unicode/utf8"
)

// Shorten makes a generated name fit the dialect. As in SQLAlchemy, a name that is too long keeps
// its start and ends with four digits of its hash, so that two long names stay apart.
func (d Dialect) Shorten(name string) string {
	if !d.NameTooLong(name) {
		return name
	}
	sum := md5.Sum([]byte(name))
	suffix := "_" + hex.EncodeToString(sum[len(sum)-2:])
	start := name
	for utf8.RuneCountInString(start) > d.NameLimit()-8 || d.NameTooLong(start+suffix) {
		runes := []rune(start)
		start = string(runes[:min(len(runes)-1, d.NameLimit())])
	}
	return start + suffix
}
