package magics_test

import (
	"github.com/rowtrace/rowtrace/kernel/database/pgtest"
	"testing"
)

func TestMain(m *testing.M) { pgtest.Main(m) }
