package coltype

import "cmp"

// bytesPerCharacter has MySQL's character sets that are narrower than utf8mb4.
var bytesPerCharacter = map[string]int{
	"ascii": 1, "binary": 1, "latin1": 1, "latin2": 1, "latin5": 1, "latin7": 1, "cp1250": 1, "cp1251": 1, "koi8r": 1,
	"gbk": 2, "gb2312": 2, "big5": 2, "sjis": 2, "cp932": 2, "euckr": 2, "ucs2": 2, "utf8": 3, "utf8mb3": 3, "ujis": 3,
}

// MySQLBytes returns the most bytes that so many characters of the type take on MySQL, in a table
// with a character set; none means utf8mb4. For a type that is no string it is a lower bound.
func (t *Type) MySQLBytes(characters int, tableCharset string) int {
	switch {
	case t.Family == Bytes:
		return characters
	case t.Family != Text:
		return t.Bits / 8
	case t.Canonical == "nchar" || t.Canonical == "nvarchar":
		return characters * bytesPerCharacter["utf8mb3"]
	}
	return characters * cmp.Or(bytesPerCharacter[cmp.Or(t.Charset, tableCharset)], 4)
}
