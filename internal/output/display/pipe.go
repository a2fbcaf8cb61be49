package display

import "os"

// A Pipe is the writing end of the kernel's display pipe. It stays open until the process
// ends, since the kernel stops reading at the first end-of-file.
type Pipe struct{ file *os.File }

// Open opens the pipe that [PipeVariable] names.
func Open() (*Pipe, error) {
	file, err := openPipe(os.Getenv(PipeVariable))
	if err != nil {
		return nil, err
	}
	return &Pipe{file}, nil
}

// Write returns once the kernel has read the data, since it drops what is unread at an exit.
func (p *Pipe) Write(data []byte) (int, error) {
	n, err := p.file.Write(data)
	if err == nil {
		awaitRead(p.file)
	}
	return n, err
}
