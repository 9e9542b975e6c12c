"""`python -m polyvec_engine` is the command `polyvec-trace`."""

from .cli import main

if __name__ == "__main__":
    raise SystemExit(main())
