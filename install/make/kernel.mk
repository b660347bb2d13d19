.PHONY: time-kernel

# The kernel's own overhead: a cell with a large result against bare pgx, and peak memory.
time-kernel: kernelspec $(VENV)/test.done
	go test -run '^$$' -bench BenchmarkCell -benchtime 21x ./kernel
	$(PYTHON) -m pytest -q -s $(CLIENTS) -k six_million
