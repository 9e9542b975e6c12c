"""Print as JSON the seconds that each stage takes over some images, in a fresh process."""

import json
import sys
import time
from collections import Counter
from pathlib import Path


def main() -> None:
    marks = [("imports", time.perf_counter())]

    def start(stage: str) -> None:
        marks.append((stage, time.perf_counter()))

    from polyvec_engine.process import prepare_process

    prepare_process()  # as the command does, before NumPy loads
    from polyvec_engine import Options, pipeline
    from polyvec_engine.output import svg

    for image in sys.argv[1:]:
        drawing = pipeline.run(Path(image), Options(), on_stage=start)
        start("SVG")
        svg.document(drawing)
    start("")
    seconds: Counter = Counter()
    for (stage, began), (_, ended) in zip(marks, marks[1:], strict=False):
        seconds[stage] += ended - began
    print(json.dumps(seconds))


if __name__ == "__main__":
    main()
