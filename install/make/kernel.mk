.PHONY: time-kernel

# The kernel's own overhead: a cell against bare pgx, the time to start, and peak memory.
time-kernel: kernelspec $(VENV)/test.done
	go test -run '^$$' -bench BenchmarkCell -benchtime 21x ./kernel
	$(PYTHON) install/time_start.py
	$(PYTHON) -m pytest -q -s $(CLIENTS) -k six_million
