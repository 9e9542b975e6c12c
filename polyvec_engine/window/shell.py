"""The window itself: its bars and buttons, round the easel and the panel."""

from __future__ import annotations

import tkinter as tk
from functools import partial
from tkinter import font, ttk
from typing import Any

from ..inkscape.parameters import PARAMETERS
from ..process import cause, printable
from .easel import Easel
from .panel import Panel
from .session import Session, sentence
from .views import VIEWS

TITLE = "PolyVector Trace"
TICK = 25  # ms between looks at the session
SIZE, LEAST = (1180, 800), (900, 700)
GREY, BLUE, RED = "#f0f0f0", "#2f6fc4", "#b3261e"


class Shell(tk.Tk):
    def __init__(self, session: Session, display: str | None = None) -> None:
        super().__init__(display, className="polyvec-trace")
        self.session, self.help, self.fault = session, "", ""
        self.title(TITLE)
        room = self.winfo_screenwidth() - 40, self.winfo_screenheight() - 80
        self.geometry("{}x{}".format(*map(min, SIZE, room)))
        self.minsize(*map(min, LEAST, room))
        self._style()
        self.easel = Easel(self)
        self.panel = Panel(self, session, partial(setattr, self, "help"))
        self.widgets = self.panel.widgets
        self._top_bar().grid(row=0, column=0, sticky="ew")
        self.easel.grid(row=1, column=0, sticky="nsew")
        self.panel.grid(row=0, column=1, rowspan=2, sticky="nsew")
        self._bottom_bar().grid(row=2, column=0, columnspan=2, sticky="ew")
        self.rowconfigure(1, weight=1)
        self.columnconfigure(0, weight=1)
        self.protocol("WM_DELETE_WINDOW", self.quit)
        self.bind("<Escape>", lambda _: self.quit())
        self._timer = self.after(0, self._tick)

    def destroy(self) -> None:
        self.after_cancel(self._timer)
        super().destroy()

    def report_callback_exception(self, kind: Any, error: Any, trace: Any) -> None:  # type: ignore[override]
        self.fault = cause(error)

    def _style(self) -> None:
        style = ttk.Style(self)
        if self.tk.call("tk", "windowingsystem") == "x11":  # Elsewhere Tk has the system's look.
            style.theme_use("clam")
            style.configure(".", background=GREY, troughcolor="#d5d7da")
            style.configure("TButton", padding=4)
            style.configure("Horizontal.TProgressbar", background=BLUE)
            style.configure("Horizontal.TScale", background=BLUE, gripcount=0)
            style.map("Horizontal.TScale", background=[("active", BLUE)])
            style.map("TCombobox", fieldbackground=[("readonly", "white")], foreground=[])
            style.map("Toolbutton", background=[("selected", "#c9dcf5"), ("active", "white")])
        self._bold = font.nametofont("TkDefaultFont", self).copy()
        self._bold.configure(weight="bold")
        style.configure("Heading.TLabel", font=self._bold)
        style.configure("Toolbutton", padding=(8, 3))
        style.configure("Swatch.TLabel", width=3, padding=5, anchor="center", relief="solid")

    def _button(self, bar: ttk.Frame, text: str, command: Any, style: str = "TButton") -> None:
        self.widgets[text] = ttk.Button(bar, text=text, command=command, style=style)
        self.widgets[text].pack(side="right", padx=(6 * (style == "TButton"), 0))

    def _top_bar(self) -> ttk.Frame:
        bar, view = ttk.Frame(self, padding=6), tk.StringVar(self, self.session.view)

        def chosen() -> None:
            self.session.view = view.get()

        for name, each in VIEWS.items():
            button = ttk.Radiobutton(bar, text=each.label, value=name, variable=view)
            button.configure(style="Toolbutton", command=chosen)
            button.pack(side="left")
            self.widgets[each.label] = button
        self._button(bar, "Fit", self.easel.fit, "Toolbutton")
        self._button(bar, "+", partial(self.easel.zoom, 2), "Toolbutton")
        self._button(bar, "−", partial(self.easel.zoom, -2), "Toolbutton")
        if len(self.session.subjects) > 1:
            names = [printable(each.name) or "Image" for each in self.session.subjects]
            images = self.widgets["images"] = ttk.Combobox(bar, values=names, state="readonly")
            images.current(0)
            images.bind(
                "<<ComboboxSelected>>", lambda _: setattr(self.session, "image", images.current())
            )
            images.pack(side="right", padx=6)
        return bar

    def _bottom_bar(self) -> ttk.Frame:
        bar, hide = ttk.Frame(self, padding=10), tk.BooleanVar(self, self.session.tuning.hide_image)
        words = ttk.Frame(bar, height=2 * self._bold.metrics("linespace") + 6)
        words.pack(fill="x")
        self._words = ttk.Label(words, anchor="nw")
        self._words.place(relwidth=1, relheight=1)
        words.bind("<Configure>", lambda event: self._words.configure(wraplength=event.width))
        self._button(bar, "Apply", self._apply)
        self._button(bar, "Cancel", self.quit)
        self._button(bar, "Command...", self._show_command)
        box = ttk.Checkbutton(bar, text=PARAMETERS["hide_image"].label, variable=hide)
        box.configure(command=lambda: setattr(self.session.tuning, "hide_image", hide.get()))
        box.pack(side="right", padx=8)
        self.widgets["hide_image"] = box
        self.status = ttk.Label(bar, style="Heading.TLabel")
        self._progress = ttk.Progressbar(bar, length=160, maximum=1)
        self.status.pack(side="left")
        return bar

    def _apply(self) -> None:
        """A number that is still being typed counts, once its field has lost the focus."""
        self.focus_set()
        self.update()
        self.session.applying = True

    def _show_command(self) -> None:
        command, remark = self.session.command()
        box = tk.Toplevel(self)
        box.title("The same trace, as a command")
        box.transient(self)
        frame = ttk.Frame(box, padding=12)
        frame.pack(fill="both", expand=True)
        ttk.Label(frame, text=remark, wraplength=560).pack(anchor="w")
        text = self.widgets["command"] = tk.Text(frame, width=72, height=4, wrap="word")
        text.insert("end", command)
        text.configure(state="disabled")
        text.pack(fill="both", expand=True, pady=8)

        def copy() -> None:
            self.clipboard_clear()
            self.clipboard_append(command)

        self._button(frame, "Close", box.destroy)
        self._button(frame, "Copy", copy)
        box.bind("<Map>", lambda _: box.grab_set())  # The settings stay those of the command.

    def _tick(self) -> None:
        self._timer, session = self.after(TICK, self._tick), self.session
        session.look_at(self.easel.viewport.middle)
        session.step()
        if session.applied:
            self.quit()
        self.panel.refresh()
        problem = session.problem or self.fault
        words = self.help or f"{VIEWS[session.view].legend} {session.notes()}"
        self._words.configure(text=sentence(problem) if problem else words)
        self._words.configure(foreground=RED if problem else "")
        self.status.configure(text=session.status())
        self.widgets["Apply"]["state"] = "normal" if session.can_apply else "disabled"
        self.widgets["Command..."]["state"] = "disabled" if session.complaint else "normal"
        self._show_progress(session.state.share)
        self.easel.show(session.scene())

    def _show_progress(self, share: float) -> None:
        if not self.session.busy:
            self._progress.pack_forget()
            return
        self._progress.pack(side="left", padx=(0, 10), before=self.status)
        self._progress["mode"] = "determinate" if share else "indeterminate"
        self._progress["value"] = share or float(self._progress["value"]) + TICK / 1000
