"""Run a command, and print its wall time in seconds and its peak memory in bytes.

    python measure.py SECONDS COMMAND...     stops the command after SECONDS, unless that is 0

This is a small process of its own because a child's peak memory starts from its parent's.
"""

import resource
import signal
import subprocess
import sys
import time


def main() -> int:
    start = time.perf_counter()
    with subprocess.Popen(sys.argv[2:], stdout=subprocess.DEVNULL) as child:
        signal.signal(signal.SIGALRM, lambda *_: child.kill())
        signal.setitimer(signal.ITIMER_REAL, float(sys.argv[1]))  # wait(timeout) would poll
        status = child.wait()
    seconds = time.perf_counter() - start
    unit = 1 if sys.platform == "darwin" else 1024
    print(seconds, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * unit)
    return status


if __name__ == "__main__":
    raise SystemExit(main())
