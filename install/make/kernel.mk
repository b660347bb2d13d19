.PHONY: time-kernel

# The kernel's own overhead: a cell against bare pgx, and the time to start.
time-kernel: kernelspec
	go test -run '^$$' -bench BenchmarkCell -benchtime 21x ./kernel
	$(PYTHON) install/time_start.py
