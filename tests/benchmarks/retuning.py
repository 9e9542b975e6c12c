"""The seconds from a change in the window to its trace: retuning.py REPEATS IMAGE..."""

import json
import sys
import time
from collections import Counter
from contextlib import closing

from polyvec_engine.process import prepare_process

CHANGES = {"smoothing": 3, "weight": 1.5, "order": "inside-first", "regions": True}


def seconds_of(file):
    """Each change is made to the default trace. The first trace includes its processes' start."""
    from polyvec_engine.image.decode import decode
    from polyvec_engine.inkscape.placing import Subject
    from polyvec_engine.window.session import Session
    from polyvec_engine.window.tuning import Tuning

    def timed(**changes):
        session.tuning.changes, start = changes, time.perf_counter()
        while session.step() or session.busy:
            time.sleep(0.002)
        assert not session.problem, session.problem
        return time.perf_counter() - start

    with closing(Session([Subject(decode(file))], Tuning())) as session:
        seconds = {"first": timed()}
        for name, value in CHANGES.items():
            seconds[name] = timed(**{name: value})
            timed()
    return seconds


if __name__ == "__main__":
    prepare_process()
    total = Counter()
    for file in sys.argv[2:]:
        runs = [seconds_of(file) for _ in range(int(sys.argv[1]))]
        total.update({name: min(run[name] for run in runs) for name in runs[0]})
    print(json.dumps(total))
