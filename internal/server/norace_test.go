//go:build !race

package server_test

const defaultStride = 1
