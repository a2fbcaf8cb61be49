//go:build js && wasm

// Command wasm gives the playground's worker one function, gdkitScene.
package main

import (
	"runtime/debug"
	"syscall/js"

	"github.com/gdkit-go/gdkit/cmd/gdkit/internal/site/playground/scene"
)

func main() {
	debug.SetGCPercent(800) // the heap is tiny, and a collection during a drag is a dropped frame
	js.Global().Set("gdkitScene", js.FuncOf(func(_ js.Value, args []js.Value) any {
		encoded, err := scene.JSON(args[0].String(), args[1].Bool())
		if err != nil {
			panic(err)
		}
		return string(encoded)
	}))
	select {}
}
