// Package install writes and removes the kernelspec by which Jupyter finds the kernel.
package install

import (
	"cmp"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
)

const kernelPath = "kernels/rowtrace"

// userDir is the kernelspec's folder for the current user.
func userDir() (string, error) {
	if data := os.Getenv("JUPYTER_DATA_DIR"); data != "" {
		return filepath.Join(data, kernelPath), nil
	}
	home, err := os.UserHomeDir()
	if runtime.GOOS == "darwin" {
		return filepath.Join(home, "Library/Jupyter", kernelPath), err
	}
	return filepath.Join(cmp.Or(os.Getenv("XDG_DATA_HOME"), filepath.Join(home, ".local/share")), "jupyter", kernelPath), err
}

// prefixDir is the kernelspec's folder under an installation prefix.
func prefixDir(prefix string) string { return filepath.Join(prefix, "share/jupyter", kernelPath) }

// sysPrefixDir is the kernelspec's folder in the active Python environment.
func sysPrefixDir() (string, error) {
	if prefix := os.Getenv("VIRTUAL_ENV"); prefix != "" {
		return prefixDir(prefix), nil
	}
	for _, python := range []string{"python3", "python"} {
		if prefix, err := exec.Command(python, "-c", "import sys; print(sys.prefix)").Output(); err == nil {
			return prefixDir(strings.TrimSpace(string(prefix))), nil
		}
	}
	return "", errors.New("--sys-prefix needs a Python environment, and none was found; use --prefix DIR")
}

// write makes a kernelspec in dir from the template kernel.json, for the running binary.
func write(dir string, template []byte) error {
	var spec map[string]any
	if err := json.Unmarshal(template, &spec); err != nil {
		return err
	}
	argv, _ := spec["argv"].([]any)
	if len(argv) == 0 {
		return errors.New("kernel.json has no argv")
	}
	binary, err := os.Executable()
	if err != nil {
		return err
	}
	argv[0] = binary
	content, err := json.MarshalIndent(spec, "", "  ")
	if err != nil {
		return err
	}
	if err := os.MkdirAll(dir, 0o755); err != nil {
		return err
	}
	return os.WriteFile(filepath.Join(dir, "kernel.json"), append(content, '\n'), 0o644)
}

func isInstalled(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "kernel.json"))
	return err == nil
}
