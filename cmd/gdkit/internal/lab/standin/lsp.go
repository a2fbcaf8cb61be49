package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/textproto"
	"strconv"
)

type object = map[string]any

// A message is a request, a response or a notification of the Language Server Protocol.
// A notification has no ID.
type message struct {
	Version string `json:"jsonrpc"`
	ID      any    `json:"id,omitempty"`
	Method  string `json:"method,omitempty"`
	Params  object `json:"params,omitzero"`
	Result  any    `json:"result,omitempty"`
	Error   object `json:"error,omitempty"`
}

// requestFailed is the protocol's error code of that name.
const requestFailed = -32803

func readMessage(r *bufio.Reader) (m message, err error) {
	header, err := textproto.NewReader(r).ReadMIMEHeader()
	if err != nil {
		return m, err
	}
	length, err := strconv.ParseInt(header.Get("Content-Length"), 10, 64)
	if err != nil {
		return m, err
	}
	body, err := io.ReadAll(io.LimitReader(r, length))
	if err != nil {
		return m, err
	}
	err = json.Unmarshal(body, &m)
	return m, err
}

func send(w io.Writer, messages ...message) error {
	for _, m := range messages {
		m.Version = "2.0"
		body, err := json.Marshal(m)
		if err != nil {
			return err
		}
		if _, err := fmt.Fprintf(w, "Content-Length: %d\r\n\r\n%s", len(body), body); err != nil {
			return err
		}
	}
	return nil
}
