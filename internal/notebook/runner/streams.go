package runner

import (
	"os"
	"strings"
	"sync"
	"time"
	"unicode/utf8"
)

var streamNames = [2]string{"stdout", "stderr"}

// A mark is how much has been written to each stream.
type mark [2]int64

func (m mark) total() int64 { return m[0] + m[1] }

// streams is the two files that a process prints to. Files do not say which was
// written first, so they are looked at often, and the marks then give the order.
type streams struct {
	files [2]*os.File

	sync.Mutex
	marks       []mark // not yet wholly taken
	seen, taken mark
}

// look notes how far the streams have got.
func (s *streams) look() mark {
	s.Lock()
	defer s.Unlock()
	now, written := s.seen, [2]time.Time{}
	for i, file := range s.files {
		if info, err := file.Stat(); err == nil {
			now[i], written[i] = info.Size(), info.ModTime()
		}
	}
	if now != s.seen {
		if written[1].Before(written[0]) {
			s.marks = append(s.marks, mark{s.seen[0], now[1]})
		}
		s.marks, s.seen = append(s.marks, now), now
	}
	return now
}

// take hands on, in order, what was printed before the mark and has not been taken yet.
func (s *streams) take(until mark, emit func(name, text string)) {
	s.Lock()
	defer s.Unlock()
	for ; len(s.marks) > 0; s.marks = s.marks[1:] {
		next := s.marks[0]
		for i, name := range streamNames {
			text := s.read(i, s.taken[i], min(next[i], until[i]))
			s.taken[i] += int64(len(text))
			emit(name, strings.ToValidUTF8(text, "\ufffd"))
		}
		if next[0] > until[0] || next[1] > until[1] {
			return
		}
	}
}

// read returns a part of one stream. It goes on to the end of a character, since a look may fall inside a write.
func (s *streams) read(stream int, from, to int64) string {
	if to <= from {
		return ""
	}
	data := make([]byte, to-from+utf8.UTFMax-1)
	n, _ := s.files[stream].ReadAt(data, from)
	end := min(n, int(to-from))
	for end < n && !utf8.RuneStart(data[end]) {
		end++
	}
	return string(data[:end])
}
