"""The window in this process, under a real pointer and keyboard."""

from contextlib import closing, contextmanager
from importlib.util import find_spec

from polyvec_engine.window.session import Session
from polyvec_engine.window.tuning import Tuning
from tests.programs import require, wait_until
from tests.screen import xdotool

CLOSED = []  # Tk aborts the process if another thread frees it, so no window is ever freed.


class Driver:
    def __init__(self, shell, display):
        self.shell, self.session, self.display = shell, shell.session, display

    def until(self, condition):
        wait_until(lambda: self.shell.update() or condition())

    def settle(self):
        """Until the trace is done and on the screen."""
        easel, session = self.shell.easel, self.session
        self.until(
            lambda: (
                session.step()
                or (not session.busy and easel.shown == (session.scene(), easel.viewport))
            )
        )
        assert not self.shell.fault

    def place(self, widget, across=0.5):
        self.shell.update()
        widget = self.shell.widgets.get(widget, widget)
        x = widget.winfo_rootx() + int(across * widget.winfo_width())
        return x, widget.winfo_rooty() + widget.winfo_height() // 2

    def click(self, widget, across=0.5, button=1):
        self.do("mousemove", *self.place(widget, across), "click", button)

    def do(self, *words):
        xdotool(self.display, *words)
        self.shell.winfo_pointerxy()  # The server answers only after it has sent those events.
        self.shell.update()


@contextmanager
def opened(display, subjects, tuning=None):
    require(find_spec("_tkinter"), "Tk")
    from polyvec_engine.window.shell import Shell

    with closing(Session(subjects, tuning or Tuning())) as session:
        shell = Shell(session, display)
        try:
            driver = Driver(shell, display)
            driver.settle()
            yield driver
        finally:
            shell.destroy()
            CLOSED.append(shell)
