package capture

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

func TestOutputsComeInOrderAndInWholeCharacters(t *testing.T) {
	p, err := Open(filepath.Join(t.TempDir(), "pipe"))
	if err != nil {
		t.Fatal(err)
	}
	defer p.Close()
	var seen string
	next := func() {
		printed, displayed := p.Next()
		for _, piece := range printed {
			seen += piece.Stream.String() + ":" + piece.Text + " "
		}
		seen += string(displayed)
	}
	write := func(file *os.File, text string) {
		if _, err := file.WriteString(text); err != nil {
			t.Fatal(err)
		}
	}
	stdout, stderr := p.streams[Stdout].writer, p.streams[Stderr].writer
	write(stderr, "1")
	next()
	write(stdout, "2"+"€"[:2])
	next()
	write(stdout, "€"[2:])
	write(stderr, "3")
	write(p.display, "figure ")
	next()
	write(stdout, "4"+"é"[:1])
	p.Exited()
	for !p.Ended() {
		next()
	}
	if want := "stderr:1 stdout:2 stdout:€ stderr:3 figure stdout:4 stdout:\ufffd "; seen != want {
		t.Errorf("got %q, want %q", seen, want)
	}
}

func TestWhatAChildPrintsAfterItsParentHasExitedIsRead(t *testing.T) {
	p, err := Open(filepath.Join(t.TempDir(), "pipe"))
	if err != nil {
		t.Fatal(err)
	}
	defer p.Close()
	cmd := exec.Command("sh", "-c", "(sleep 0.2; printf late) &")
	p.Attach(cmd)
	if err := cmd.Run(); err != nil {
		t.Fatal(err)
	}
	p.Exited()
	var seen []Piece
	for !p.Ended() {
		printed, _ := p.Next()
		seen = append(seen, printed...)
	}
	if len(seen) != 1 || seen[0].Text != "late" {
		t.Errorf("got %v", seen)
	}
}
