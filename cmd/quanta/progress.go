package main

import (
	"io"
	"os"
	"time"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// A progressBar appears on a terminal once work has taken a second.
type progressBar struct {
	out     io.Writer // nil if it is no terminal
	started time.Time
	bar     *progressbar.ProgressBar
}

const progressSteps = 10_000

func newProgressBar(out io.Writer) *progressBar {
	if f, ok := out.(*os.File); !ok || !term.IsTerminal(int(f.Fd())) {
		out = nil
	}
	return &progressBar{out: out, started: time.Now()}
}

func (p *progressBar) show(share float64) {
	elapsed := time.Since(p.started)
	if p.out == nil || elapsed < time.Second {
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

func (p *progressBar) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
}
