//go:build !unix

package loader

import (
	"bytes"
	"io"
	"os"
)

// appendFile appends a regular file to a buffer. It stops soon after MaxFileSize.
func appendFile(buffer []byte, path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return buffer, err
	}
	defer f.Close()
	grown := bytes.NewBuffer(buffer)
	_, err = grown.ReadFrom(io.LimitReader(f, MaxFileSize+1))
	return grown.Bytes(), err
}
