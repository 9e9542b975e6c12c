"""Run a command, and print its wall time in seconds and its peak memory in bytes.

    python measure.py SECONDS COMMAND...     stops the command after SECONDS, unless that is 0

This is a small process of its own because a child's peak memory starts from its parent's. On Linux
the memory of a command with workers is that of all its processes together, with shared pages
counted once.
"""

import contextlib
import re
import resource
import signal
import subprocess
import sys
import threading
import time
from pathlib import Path

PERIOD = 0.1  # s between looks at the workers


def watch(pid: int, totals: list[int]) -> None:
    while True:
        time.sleep(PERIOD)
        with contextlib.suppress(OSError):
            workers = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
            files = [Path(f"/proc/{x}/smaps_rollup") for x in [pid, *workers] if workers]
            sizes = re.findall(r"^Pss: +(\d+)", "".join(x.read_text() for x in files), re.MULTILINE)
            totals.append(1024 * sum(map(int, sizes)))


def main() -> int:
    start, totals = time.perf_counter(), [0]
    with subprocess.Popen(sys.argv[2:], stdout=subprocess.DEVNULL) as child:
        threading.Thread(target=watch, args=(child.pid, totals), daemon=True).start()
        signal.signal(signal.SIGALRM, lambda *_: child.kill())
        signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))  # wait(timeout) would poll
        status = child.wait()
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    print(seconds, max(*totals, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit))
    return status


if __name__ == "__main__":
    raise SystemExit(main())
