package server

// Err is not nil once the work is interrupted. Code that runs long without a statement asks it.
func (w *Work) Err() error { return w.ctx.Err() }
