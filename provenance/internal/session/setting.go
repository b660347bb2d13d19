package session

// Setting returns what DateStyle, IntervalStyle or TimeZone was when the frame's query ran, which says how to read
// its values. It returns "" if that is not known.
func (f *Frame) Setting(name string) string { return OriginOf(f).State.Settings[name] }
