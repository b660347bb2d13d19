// Command rowtrace is a Jupyter kernel for PostgreSQL that shows where a result row came from.
package main

import (
	_ "embed"
	"errors"
	"flag"
	"fmt"
	"log"
	"os"

	"github.com/rowtrace/rowtrace/install"
	"github.com/rowtrace/rowtrace/kernel"
	"github.com/rowtrace/rowtrace/kernel/jupyter"
	"github.com/rowtrace/rowtrace/kernel/pipe"
	"github.com/rowtrace/rowtrace/magics"
)

// version may be set at link time.
var version = "0.1.0"

//go:embed kernel.json
var kernelspec []byte

const usage = `rowtrace is a Jupyter kernel for PostgreSQL that shows where a result row came from.

Usage:
  rowtrace install [--user | --sys-prefix | --prefix DIR]     let Jupyter find the kernel (default: --user)
  rowtrace uninstall [--user | --sys-prefix | --prefix DIR]   remove it again
  rowtrace kernel -f CONNECTION_FILE                          what Jupyter starts
  rowtrace pipe                                               what the Python package starts
  rowtrace version
  rowtrace help

In a notebook, type %help.`

func main() {
	log.SetFlags(0)
	log.SetPrefix("rowtrace: ")
	command, args := "help", []string(nil)
	if len(os.Args) > 1 {
		command, args = os.Args[1], os.Args[2:]
	}
	if err := run(command, args); errors.Is(err, flag.ErrHelp) {
		_, _ = os.Stdout.WriteString(usage + "\n")
	} else if err != nil {
		log.Fatal(err)
	}
}

func run(command string, args []string) error {
	switch command {
	case "kernel":
		// Some clients add arguments of their own after the file.
		if len(args) < 2 || args[0] != "-f" {
			return errors.New("usage: rowtrace kernel -f CONNECTION_FILE")
		}
		k := kernel.New(magics.All{}, version)
		defer k.Close()
		return jupyter.Run(args[1], k)
	case "pipe":
		return pipe.Run(magics.All{}, version)
	case "install":
		return install.Install(args, kernelspec, os.Stdout)
	case "uninstall":
		return install.Uninstall(args, os.Stdout)
	case "version", "--version":
		fmt.Println("rowtrace", version)
		return nil
	case "help", "--help", "-h":
		return flag.ErrHelp
	}
	return fmt.Errorf("there is no command %q; see rowtrace help", command)
}
