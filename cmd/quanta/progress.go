package main

import (
	"io"
	"os"
	"strings"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A progressBar appears on a terminal once work has taken a second.
type progressBar struct {
	out      io.Writer
	terminal bool
	started  time.Time
	bar      *progressbar.ProgressBar
}

const progressSteps = 10_000

func newProgressBar(out io.Writer) *progressBar {
	f, isFile := out.(*os.File)
	return &progressBar{out: out, terminal: isFile && term.IsTerminal(int(f.Fd())), started: time.Now()}
}

func (p *progressBar) show(share float64) {
	elapsed := time.Since(p.started)
	if !p.terminal || elapsed < time.Second {
		return
	}
	if p.bar == nil {
		// The library's own estimate would count from the bar's late start.
		p.bar = progressbar.NewOptions(progressSteps, progressbar.OptionSetWriter(p.out), progressbar.OptionSetWidth(30),
			progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false), progressbar.OptionShowDescriptionAtLineEnd())
	}
	if share > 0 {
		left := time.Duration(min(float64(elapsed)*(1-share)/share, float64(1000*time.Hour)))
		p.bar.Describe(left.Round(time.Second).String() + " left")
	}
	_ = p.bar.Set(min(int(share*progressSteps), progressSteps-1)) // A bar that cannot be drawn harms nothing.
}

// Write puts a message in the bar's place. The next show draws the bar below it.
func (p *progressBar) Write(message []byte) (int, error) {
	p.clear()
	return p.out.Write(message)
}

func (p *progressBar) clear() {
	if p.bar != nil {
		const width = 64 // of the bar, the time left and an echoed ^C
		_, _ = io.WriteString(p.out, "\r"+strings.Repeat(" ", width)+"\r")
		p.bar = nil
	}
}
