"""The parts of the command: its arguments, its batch of traces, its files and its progress."""
