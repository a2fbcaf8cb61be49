package runner

import (
	"errors"
	"os"
	"slices"
	"strings"
	"sync"
	"time"
	"unicode/utf8"

	"github.com/gdkit-go/gdkit/internal/host/process"
)

var streamNames = [2]string{"stdout", "stderr"}

// A mark is how much has been written to each stream.
type mark [2]int

func (m mark) total() int { return m[0] + m[1] }

// streams collects what a process prints. They are pipes and not files, since a program
// does not notice when a full disk cuts its output short.
type streams struct {
	readers, writers [2]*os.File
	watcher          sync.WaitGroup

	sync.Mutex
	closed  bool
	printed [2][]byte
	marks   []mark // one after each read, which gives the order; those not yet wholly taken
	taken   mark
}

func (s *streams) open() error {
	var errs [2]error
	for i := range streamNames {
		s.readers[i], s.writers[i], errs[i] = os.Pipe()
	}
	return errors.Join(errs[:]...)
}

func (s *streams) close() {
	s.Lock()
	s.closed = true
	s.Unlock()
	for _, writer := range s.writers {
		writer.Close() // which wakes the watcher
	}
	s.watcher.Wait()
	for _, reader := range s.readers {
		reader.Close()
	}
}

// watch reads the streams as they are written, until they are closed or hold too much.
func (s *streams) watch(tooMuch func()) {
	for {
		ready := process.Readable(s.readers[:], 100*time.Millisecond)
		s.Lock()
		s.readFrom(ready)
		closed, full := s.closed, s.end().total() > maxPrinted
		s.Unlock()
		if full {
			tooMuch()
		}
		if closed || full {
			return
		}
	}
}

// look reads what the pipes hold now, and returns how far the streams have got.
func (s *streams) look() mark {
	s.Lock()
	defer s.Unlock()
	s.readFrom([]int{0, 1})
	return s.end()
}

func (s *streams) end() mark { return mark{len(s.printed[0]), len(s.printed[1])} }

// readFrom empties those of the pipes that hold something, and does not wait for the others.
func (s *streams) readFrom(indices []int) {
	const pipeCapacity = 1 << 20 // the most that Linux allows
	for _, i := range indices {
		if process.Readable(s.readers[i:i+1], 0) == nil {
			continue
		}
		grown := slices.Grow(s.printed[i], pipeCapacity)
		n, _ := s.readers[i].Read(grown[len(grown):cap(grown)]) // a pipe that holds data does not fail
		s.printed[i] = grown[:len(grown)+n]
		s.marks = append(s.marks, s.end())
	}
}

// take hands on, in order, what was printed before the mark and has not been taken yet.
func (s *streams) take(until mark, emit func(name, text string)) {
	s.Lock()
	defer s.Unlock()
	for ; len(s.marks) > 0; s.marks = s.marks[1:] {
		next := s.marks[0]
		for i, name := range streamNames {
			text := s.between(i, s.taken[i], min(next[i], until[i]))
			s.taken[i] += len(text)
			emit(name, strings.ToValidUTF8(text, "\ufffd"))
		}
		if next[0] > until[0] || next[1] > until[1] {
			return
		}
	}
}

// between returns a part of one stream. It goes on to the end of a character, since a read may end inside one.
func (s *streams) between(stream, from, to int) string {
	if to <= from {
		return ""
	}
	printed := s.printed[stream]
	limit := min(to+utf8.UTFMax-1, len(printed))
	for to < limit && !utf8.RuneStart(printed[to]) {
		to++
	}
	return string(printed[from:to])
}

func (s *streams) stderr() string {
	s.Lock()
	defer s.Unlock()
	return string(s.printed[1])
}
