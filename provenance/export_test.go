package provenance

import (
	"time"

	"github.com/rowtrace/rowtrace/provenance/internal/session"
)

// UseUncorrectedTheorem makes a session minimize with Theorem 1 as the paper prints it.
func UseUncorrectedTheorem(s *Session) { s.engine.AsPrinted = true }

// TreatAllJoinsAsLarge makes a session answer from small tables as it would from large ones.
func TreatAllJoinsAsLarge(s *Session) { s.engine.Many = 0 }

// TreatAsSlow makes a frame one whose query took a minute.
func TreatAsSlow(frame *Frame) { session.OriginOf(frame.inward()).Elapsed = time.Minute }
