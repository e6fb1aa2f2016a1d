package bun

import "github.com/ormls/ormls/internal/tag"

func advise(tag.Option) (tag.Advice, bool) { return tag.Advice{}, false }
