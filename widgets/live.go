package widgets

import (
	"cmp"
	"errors"
	"fmt"
	"time"

	"github.com/gdkit-go/gdkit/gdkit"
	"github.com/gdkit-go/gdkit/gdkit/show"
	"github.com/gdkit-go/gdkit/internal/reflection"
)

// Live runs gradient descent slowly and redraws it in place, while channels
// steer it. The channels of gonbui's sliders and buttons fit as they are, and a
// nil channel is a control that is not there.
type Live struct {
	Objective gdkit.Objective
	Start     []float64
	// StepSize turns a position of the slider into a step size.
	StepSize func(position int) float64
	// Position is where the slider starts.
	Position int

	Slider <-chan int // each value is a new position
	Pause  <-chan int // each value pauses the run, or lets it go on
	Reset  <-chan int // each value sends the run back to its start
	Stop   <-chan int // a value, or closing the channel, ends it

	// Draw returns what to display; the path and the convergence if left out.
	Draw     func(run *gdkit.Run) any
	Interval time.Duration // between steps; a quarter of a second if left out
	MaxSteps int           // the run waits for a reset after so many; 200 if left out
	Idle     time.Duration // it ends after this long with no control touched; 2 minutes if left out
}

// Run blocks until it is stopped or left idle, and returns the run as it then stands.
func (l Live) Run() (*gdkit.Run, error) {
	negative := l.Interval < 0 || l.MaxSteps < 0 || l.Idle < 0
	if l.StepSize == nil || reflection.IsNil(l.Objective) || negative {
		return nil, errors.New("widgets: Live needs an Objective and a StepSize, " +
			"and no negative Interval, MaxSteps or Idle")
	}
	s := session{Live: l.withDefaults()}
	ticker := time.NewTicker(s.Interval)
	defer ticker.Stop()
	idle := time.NewTimer(s.Idle)
	ended := false
	for {
		run, err := s.redraw(ended)
		if err != nil || ended {
			return run, err
		}
		tick := ticker.C
		if s.paused || len(s.sizes) >= s.MaxSteps || run.Status() == gdkit.Diverged {
			tick = nil
		}
		ended = s.handleEvent(tick, idle)
	}
}

func (l Live) withDefaults() Live {
	l.Interval = cmp.Or(l.Interval, time.Second/4)
	l.MaxSteps = cmp.Or(l.MaxSteps, 200)
	l.Idle = cmp.Or(l.Idle, 2*time.Minute)
	if l.Draw == nil {
		l.Draw = func(run *gdkit.Run) any {
			return show.Row(show.Path(run).Names("descent"), show.Convergence(run).Names("descent"))
		}
	}
	return l
}

// A session is the state of a [Live] while it runs.
type session struct {
	Live
	sizes  []float64 // of the steps taken so far
	paused bool
	slot   show.Slot
}

// handleEvent waits for one event, and reports whether it ends the run.
// It sets a closed channel to nil, since that would otherwise always be ready.
func (s *session) handleEvent(tick <-chan time.Time, idle *time.Timer) (ended bool) {
	select {
	case <-tick:
		s.sizes = append(s.sizes, s.StepSize(s.Position))
		return false
	case position, open := <-s.Slider:
		if open {
			s.Position = position
		} else {
			s.Slider = nil
		}
	case _, open := <-s.Pause:
		if open {
			s.paused = !s.paused
		} else {
			s.Pause = nil
		}
	case _, open := <-s.Reset:
		if open {
			s.sizes = nil
		} else {
			s.Reset = nil
		}
	case <-s.Stop:
		return true
	case <-idle.C:
		return true
	}
	idle.Reset(s.Idle)
	return false
}

// redraw replays the steps so far. That is cheap at this pace, and gives a whole Run to draw.
func (s *session) redraw(ended bool) (*gdkit.Run, error) {
	sizes := s.sizes
	method := gdkit.Descent{Step: gdkit.Schedule(func(t int) float64 { return sizes[t-1] })}
	run, err := gdkit.Minimize(s.Objective, s.Start, method, gdkit.MaxSteps(len(sizes)))
	if err != nil {
		return nil, err
	}
	state := "running"
	switch {
	case ended:
		state = "ended; run the cell to begin again"
	case run.Status() == gdkit.Diverged:
		state = "diverged; reset it"
	case len(sizes) >= s.MaxSteps:
		state = "out of steps; reset it"
	case s.paused:
		state = "paused"
	}
	status := fmt.Sprintf("η = %.3g, step %d, %s", s.StepSize(s.Position), run.Steps(), state)
	s.slot.Display(status, s.Draw(run))
	return run, nil
}
