// Package job runs a call in steps of about a millisecond, so that a host with
// one thread can report progress, cancel it or run others in between.
package job

import (
	"context"

	"gridbalance/wasm/wire"
)

// Work runs a decoded call, and returns its last reply.
type Work func(context.Context, Hooks) *wire.Reply

// Hooks are the options of the solver by which a Job steers its Work.
type Hooks struct {
	Stop       <-chan struct{}
	OnProgress func(value, bound float64)
	Yield      func()
}

// Job is one call. It runs only inside Step.
type Job struct {
	resume chan struct{}
	paused chan *wire.Reply
	cancel context.CancelFunc
	stop   context.CancelFunc
	// progress is the latest that has not been told.
	progress *wire.Progress
}

// New prepares a call. It must be stepped until it is done, or cancelled.
func New(work Work, tellsProgress bool) *Job {
	ctx, cancel := context.WithCancel(context.Background())
	stopped, stop := context.WithCancel(context.Background())
	j := &Job{resume: make(chan struct{}), paused: make(chan *wire.Reply), cancel: cancel, stop: stop}
	hooks := Hooks{Stop: stopped.Done(), Yield: j.pause}
	if tellsProgress {
		hooks.OnProgress = func(value, bound float64) {
			j.progress = &wire.Progress{Value: wire.Number(value), Bound: wire.Number(bound)}
		}
	}
	go func() {
		<-j.resume
		reply := work(ctx, hooks)
		cancel()
		reply.Progress = j.progress
		j.paused <- reply
	}()
	return j
}

// Step runs the call a little further. It returns nil when there is no news.
func (j *Job) Step() *wire.Reply {
	j.resume <- struct{}{}
	return <-j.paused
}

// Stop asks the search to end with its best answer. It must still be stepped until it is done.
func (j *Job) Stop() { j.stop() }

// Cancel ends a call that is not yet done.
func (j *Job) Cancel() {
	j.cancel()
	for {
		if reply := j.Step(); reply != nil && reply.Done {
			return
		}
	}
}

func (j *Job) pause() {
	var news *wire.Reply
	if j.progress != nil {
		news, j.progress = &wire.Reply{Progress: j.progress}, nil
	}
	j.paused <- news
	<-j.resume
}
