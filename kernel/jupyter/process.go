package jupyter

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// Run serves as the process that Jupyter started. SIGINT interrupts; SIGTERM, SIGHUP and the end of Jupyter itself shut down.
func Run(connectionFile string, handler Handler) error {
	interrupts := make(chan os.Signal, 1)
	signal.Notify(interrupts, os.Interrupt)
	// Logging to a terminal that has gone must not end the kernel.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
	ctx, stop := signal.NotifyContext(context.Background(), syscall.SIGTERM, syscall.SIGHUP)
	defer stop()

	connection, err := ReadConnection(connectionFile)
	if err != nil {
		return err
	}
	server, err := Listen(connection, handler)
	if err != nil {
		return err
	}
	go func() {
		for range interrupts {
			server.Interrupt()
		}
	}()
	if os.Getenv("JPY_PARENT_PID") != "" { // unset for a kernel that is meant to outlive its launcher
		go awaitOrphaning(os.Getppid(), stop)
	}
	server.Serve(ctx)
	return nil
}

func awaitOrphaning(parent int, then func()) {
	for os.Getppid() == parent {
		time.Sleep(time.Second)
	}
	then()
}
