"""The frozen program: the extension's worker when so asked, and otherwise the command."""

import multiprocessing
import sys

from polyvec_engine.process import prepare_process

if __name__ == "__main__":
    prepare_process()
    multiprocessing.freeze_support()

    from polyvec_engine import cli
    from polyvec_engine.inkscape import request, worker

    if sys.argv[1:] == [request.WORKER_ARGUMENT]:
        worker.main()
    else:
        sys.exit(cli.main())
