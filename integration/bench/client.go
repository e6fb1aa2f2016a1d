package main

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"os"
	"os/exec"
	"strconv"
)

type object = map[string]any

// A client talks to ormls serve from one goroutine, so that it adds little to what it measures.
type client struct {
	process *exec.Cmd
	input   io.WriteCloser
	output  *textproto.Reader
	calls   int
}

type message struct {
	ID             *json.RawMessage
	Method         string
	Params, Result json.RawMessage
	Error          *struct{ Message string }
}

func startServer(dir string) (*client, error) {
	process := exec.Command(*ormls, "serve")
	process.Dir, process.Stderr = dir, os.Stderr
	input, inputErr := process.StdinPipe()
	output, outputErr := process.StdoutPipe()
	if err := errors.Join(inputErr, outputErr); err != nil {
		return nil, err
	}
	return &client{process: process, input: input, output: textproto.NewReader(bufio.NewReader(output))}, process.Start()
}

// stop ends the server, and returns its peak memory.
func (c *client) stop() int64 {
	c.input.Close()
	_ = c.process.Wait() // its status says that there was no shutdown request
	return peakMemory(c.process.ProcessState)
}

func (c *client) send(fields object) error {
	fields["jsonrpc"] = "2.0"
	body, err := json.Marshal(fields)
	if err == nil {
		_, err = fmt.Fprintf(c.input, "Content-Length: %d\r\n\r\n%s", len(body), body)
	}
	return err
}

func (c *client) notify(method string, params object) error {
	return c.send(object{"method": method, "params": params})
}

func (c *client) call(method string, params object, result any) error {
	c.calls++
	if err := c.send(object{"id": c.calls, "method": method, "params": params}); err != nil {
		return err
	}
	answer, err := c.await(func(m message) bool { return m.Method == "" })
	if err != nil {
		return err
	}
	if answer.Error != nil {
		return fmt.Errorf("%s: %s", method, answer.Error.Message)
	}
	return json.Unmarshal(answer.Result, result)
}

// await reads until a message is the wanted one, and answers the server's requests with null.
func (c *client) await(wanted func(message) bool) (message, error) {
	for {
		var m message
		header, err := c.output.ReadMIMEHeader()
		if err != nil {
			return m, fmt.Errorf("reading from the server: %w", err)
		}
		length, _ := strconv.Atoi(header.Get("Content-Length"))
		body := make([]byte, length)
		_, err = io.ReadFull(c.output.R, body)
		if err = errors.Join(err, json.Unmarshal(body, &m)); err == nil && m.ID != nil && m.Method != "" {
			err = c.send(object{"id": m.ID, "result": nil})
		}
		if err != nil || wanted(m) {
			return m, err
		}
	}
}
