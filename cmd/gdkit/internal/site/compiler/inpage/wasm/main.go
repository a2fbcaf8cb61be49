//go:build js && wasm

// Command wasm gives a page one [inpage.Run], as the Kernel of types.d.ts.
package main

import (
	"encoding/json"
	"syscall/js"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/compiler/inpage"
)

func main() {
	var run inpage.Run
	provide("begin", func(args []js.Value) any {
		return run.Begin(decode[inpage.Library](args[0]), decode[[]inpage.Cell](args[1]))
	})
	provide("end", func(args []js.Value) any { return run.End(decode[inpage.Exit](args[0])) })
	provide("changes", func([]js.Value) any { return run.Changes() })
	js.Global().Set("write", js.FuncOf(func(_ js.Value, args []js.Value) any {
		data := make([]byte, args[1].Length())
		js.CopyBytesToGo(data, args[1])
		run.Write(args[0].String(), data)
		return nil
	}))
	select {}
}

// provide defines a function that answers in JSON.
func provide(name string, function func(args []js.Value) any) {
	js.Global().Set(name, js.FuncOf(func(_ js.Value, args []js.Value) any {
		answer, err := json.Marshal(function(args))
		if err != nil {
			panic(err)
		}
		return string(answer)
	}))
}

func decode[T any](text js.Value) (value T) {
	if err := json.Unmarshal([]byte(text.String()), &value); err != nil {
		panic(err)
	}
	return value
}
