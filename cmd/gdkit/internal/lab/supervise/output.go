package supervise

import "github.com/gdkit-go/gdkit/cmd/gdkit/internal/notebook/capture"

// output is the way from a process to the kernel: a crash is held back, and other text is limited.
type output struct {
	dying  crash
	limits [2]limit
	kernel *kernel
}

func newOutput() *output {
	return &output{
		limits: [2]limit{{stream: capture.Stdout}, {stream: capture.Stderr}},
		kernel: newKernel(),
	}
}

func (o *output) print(stream capture.Stream, text string) {
	o.kernel.print(o.limits[stream].take(text)...)
}

func (o *output) take(printed []capture.Piece, displayed []byte) error {
	for _, piece := range printed {
		if piece.Stream == capture.Stderr {
			piece.Text = o.dying.hold(piece.Text)
		}
		o.print(piece.Stream, piece.Text)
	}
	o.print(capture.Stderr, o.dying.releaseIfSurvived())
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
		report = o.dying.report(module)
	}
	o.print(capture.Stderr, o.dying.release())
	o.kernel.print(o.limits[capture.Stdout].end()...)
	o.kernel.print(o.limits[capture.Stderr].end()...)
	o.kernel.print(capture.Piece{Stream: capture.Stderr, Text: report})
	o.kernel.flush()
}
