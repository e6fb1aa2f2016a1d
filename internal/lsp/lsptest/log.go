package lsptest

import (
	"bytes"
	"testing"
)

// ExpectedPanic is the value of a panic that a test causes on purpose.
const ExpectedPanic = "a panic that the test asked for"

// A panicLog fails a test whose server recovers from a panic.
type panicLog struct{ t testing.TB }

func (l panicLog) Write(entry []byte) (int, error) {
	if bytes.Contains(entry, []byte("panic in")) && !bytes.Contains(entry, []byte(ExpectedPanic)) {
		l.t.Errorf("%s", entry)
	}
	return len(entry), nil
}
