package client

import (
	"fmt"
	"os"
	"strings"
)

// PeakMegabytes is the most memory that the kernel has held so far. Only Linux tells.
func (k *Kernel) PeakMegabytes() (float64, error) {
	status, err := os.ReadFile(fmt.Sprintf("/proc/%d/status", k.process.Process.Pid))
	if err != nil {
		return 0, err
	}
	var kilobytes float64
	_, line, _ := strings.Cut(string(status), "VmHWM:")
	_, err = fmt.Sscan(line, &kilobytes)
	return kilobytes / 1024, err
}
