"""Prints the median time from starting the kernel to its kernel_info reply, and that of a first cell on the embedded server."""

import statistics
import time

from jupyter_client.manager import KernelManager


def start_once() -> tuple[float, float]:
    manager = KernelManager(kernel_name="rowtrace")
    began = time.perf_counter()
    manager.start_kernel()
    client = manager.blocking_client()
    try:
        client.start_channels()
        client.kernel_info(reply=True, timeout=60)
        answered = time.perf_counter()
        reply = client.execute("%connect embedded\nSELECT 1", reply=True, timeout=60)
        if reply["content"]["status"] != "ok":
            raise SystemExit(reply["content"]["evalue"])
        return answered - began, time.perf_counter() - answered
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


if __name__ == "__main__":
    starts, cells = zip(*(start_once() for _ in range(9)), strict=True)
    print(f"start to kernel_info: {statistics.median(starts) * 1000:.0f} ms")
    print(f"first cell on the embedded server: {statistics.median(cells) * 1000:.0f} ms")
