//go:build unix

package loader

import (
	"errors"
	"io/fs"
	"slices"
	"syscall"
)

// appendFile appends a regular file to a buffer. It stops soon after MaxFileSize. Package os would
// make twice the system calls, to offer each file to the network poller.
func appendFile(buffer []byte, path string) ([]byte, error) {
	fd, err := syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	for errors.Is(err, syscall.EINTR) {
		fd, err = syscall.Open(path, syscall.O_RDONLY|syscall.O_CLOEXEC|syscall.O_NONBLOCK, 0)
	}
	if err != nil {
		return buffer, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	defer syscall.Close(fd)
	for start := len(buffer); len(buffer)-start <= MaxFileSize; {
		buffer = slices.Grow(buffer, 16<<10)
		switch n, err := syscall.Read(fd, buffer[len(buffer):cap(buffer)]); {
		case errors.Is(err, syscall.EINTR):
		case err != nil:
			return buffer, &fs.PathError{Op: "read", Path: path, Err: err}
		case n == 0:
			return buffer, nil
		default:
			buffer = buffer[:len(buffer)+n]
		}
	}
	return buffer, nil
}
