package provenance

// UseUncorrectedTheorem makes a session minimize with Theorem 1 as the paper prints it.
func UseUncorrectedTheorem(s *Session) { s.asPrinted = true }
