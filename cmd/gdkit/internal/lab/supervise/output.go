package supervise

import "github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/capture"

// output carries a process's output to the kernel. It holds back a crash, and limits other text.
type output struct {
	crash  crashBuffer
	limits [2]textLimit
	kernel *kernel
}

func newOutput() *output {
	return &output{
		limits: [2]textLimit{{stream: capture.Stdout}, {stream: capture.Stderr}},
		kernel: newKernel(),
	}
}

func (o *output) print(stream capture.Stream, text string) {
	o.kernel.print(o.limits[stream].filter(text)...)
}

// forward passes on what the process has just printed and displayed.
func (o *output) forward(printed []capture.Piece, displayed []byte) error {
	for _, piece := range printed {
		if piece.Stream == capture.Stderr {
			piece.Text = o.crash.hold(piece.Text)
		}
		o.print(piece.Stream, piece.Text)
	}
	o.print(capture.Stderr, o.crash.releaseIfSurvived())
	if err := o.kernel.display(displayed); err != nil {
		return err
	}
	o.kernel.flushIfDue()
	return nil
}

// end sends all that is still held.
func (o *output) end(module string, crashed bool) {
	report := ""
	if crashed {
		report = o.crash.report(module)
	}
	o.print(capture.Stderr, o.crash.release())
	o.kernel.print(o.limits[capture.Stdout].end()...)
	o.kernel.print(o.limits[capture.Stderr].end()...)
	o.kernel.print(capture.Piece{Stream: capture.Stderr, Text: report})
	o.kernel.flush()
}
