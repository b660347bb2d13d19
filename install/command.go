package install

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
)

// Install runs `rowtrace install`.
func Install(args []string, template []byte, out io.Writer) error {
	dir, err := chosenDir(args)
	if err == nil && dir == "" {
		dir, err = userDir()
	}
	if err != nil {
		return err
	}
	if err := write(dir, template); err != nil {
		return err
	}
	_, err = fmt.Fprintln(out, "Installed the kernel rowtrace in", dir)
	return err
}

// Uninstall runs `rowtrace uninstall`. With no flag it looks in the user's folder, and then in the Python environment.
func Uninstall(args []string, out io.Writer) error {
	chosen, err := chosenDir(args)
	if err != nil {
		return err
	}
	places := []func() (string, error){userDir, sysPrefixDir}
	if chosen != "" {
		places = []func() (string, error){func() (string, error) { return chosen, nil }}
	}
	report := "The kernel rowtrace was not installed there."
	for _, place := range places {
		if dir, err := place(); err == nil && isInstalled(dir) {
			if err := os.RemoveAll(dir); err != nil {
				return err
			}
			report = "Removed the kernel rowtrace from " + dir
			break
		}
	}
	_, err = fmt.Fprintln(out, report)
	return err
}

// chosenDir returns "" if no flag chooses a place.
func chosenDir(args []string) (string, error) {
	flags := flag.NewFlagSet("", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	user, sysPrefix, prefix := flags.Bool("user", false, ""), flags.Bool("sys-prefix", false, ""), flags.String("prefix", "", "")
	switch err := flags.Parse(args); {
	case err != nil:
		return "", err
	case flags.NArg() > 0, flags.NFlag() > 1:
		return "", errors.New("give one of --user, --sys-prefix and --prefix DIR")
	case *user:
		return userDir()
	case *sysPrefix:
		return sysPrefixDir()
	case *prefix != "":
		return prefixDir(*prefix), nil
	case flags.NFlag() > 0:
		return "", errors.New("--prefix needs a folder")
	}
	return "", nil
}
