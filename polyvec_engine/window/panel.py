"""The widgets of the settings."""

from __future__ import annotations

import tkinter as tk
from collections.abc import Callable
from functools import partial
from tkinter import font, ttk
from typing import Any

from ..command.arguments import number
from ..inkscape.parameters import PARAMETERS
from ..options import PRESETS, SETTINGS
from .session import Session

# The useful range and the step of each slider. Any allowed value can be typed beside it.
SLIDERS = {
    "threshold": (0.01, 0.9, 0.01),
    "merge": (0, 1, 0.05),
    "smoothing": (0, 10, 0.1),
    "weight": (0.2, 3, 0.05),
    "close_gaps": (0, 40, 1),
    "min_length": (0, 100, 1),
    "hatch_spacing": (0, 30, 0.5),
    "hatch_angle": (-90, 90, 5),
}
PAPERS = ("", "A3", "A4", "A5", "Letter")
SWATCHES_IN_A_ROW = 7
WIDTH = 40  # digits: room for any row, so that the picture stays put when the kind changes


class Panel(ttk.Frame):
    """`explain` is given the help of the setting under the pointer."""

    def __init__(self, parent: tk.Misc, session: Session, explain: Callable[[str], None]) -> None:
        super().__init__(parent, padding=(12, 8))
        self.session, self.explain = session, explain
        self.widgets: dict[str, tk.Widget] = {}
        self._updates: list[Callable[[], None]] = []
        self._swatches: dict[str, bool] | None = None
        self._kind = tk.StringVar(self, session.tuning.preset)
        self._heading("Kind of job")
        kinds = ttk.Frame(self)
        kinds.pack(fill="x")
        for place, (name, preset) in enumerate(PRESETS.items()):
            button = ttk.Radiobutton(
                kinds, text=preset.label, value=name, variable=self._kind, command=self._choose
            )
            button.grid(row=place % 4, column=place // 4, sticky="w", padx=(0, 8))
            self.widgets[name] = button
        self._explained(kinds, PARAMETERS["preset"].help)
        self._heading("Pens")
        self._pens = ttk.Frame(self)
        self._pens.pack(fill="x")
        self._explained(self._pens, "Click a pen to leave it out, and again to keep it.")
        self._heading("Settings", ttk.Button(self, text="Reset", command=self._reset))
        self._rows = ttk.Frame(self)
        self._rows.pack(fill="x")
        widest = font.nametofont("TkDefaultFont", self).measure("0" * WIDTH)
        ttk.Frame(self, width=widest).pack()
        self._fill()

    def refresh(self) -> None:
        for update in self._updates:
            update()
        if (swatches := self.session.swatches()) != self._swatches:
            self._swatches = swatches
            self._show_pens(swatches)

    def _heading(self, text: str, button: ttk.Button | None = None) -> None:
        row = ttk.Frame(self)
        row.pack(fill="x", pady=(8, 2))
        ttk.Label(row, text=text, style="Heading.TLabel").pack(side="left")
        if button:
            button.configure(style="Toolbutton")
            button.pack(in_=row, side="right")
            button.lift()
            self.widgets["reset"] = button

    def _explained(self, widget: tk.Widget, text: str) -> None:
        widget.bind("<Enter>", lambda _: self.explain(text))
        widget.bind("<Leave>", lambda _: self.explain(""))

    def _show_pens(self, swatches: dict[str, bool]) -> None:
        for child in self._pens.winfo_children():
            child.destroy()
        for place, (color, kept) in enumerate(swatches.items()):
            ink = "white" if sum(bytes.fromhex(color[1:])) < 420 else "black"
            swatch = ttk.Button(
                self._pens,
                text="✓" if kept else "off",
                style=f"{color}.Swatch.TLabel",
                command=partial(self.session.toggle, color),
            )
            ttk.Style(self).configure(swatch["style"], background=color, foreground=ink)
            row, column = divmod(place, SWATCHES_IN_A_ROW)
            swatch.grid(row=row, column=column, padx=(0, 5), pady=1)
            self.widgets[color] = swatch
        if not swatches:
            ttk.Label(self._pens, text="None found yet", padding=(0, 6)).grid()

    def _choose(self) -> None:
        self.session.tuning.choose(self._kind.get())
        self._fill()

    def _reset(self) -> None:
        self.session.tuning.changes.clear()
        self._fill()

    def _fill(self) -> None:
        self.session.applying, self._updates = False, []
        for child in self._rows.winfo_children():
            child.destroy()
        for name in self.session.tuning.shown:
            setting, row = SETTINGS[name], ttk.Frame(self._rows)
            row.pack(fill="x", pady=2)
            self._explained(row, setting.help)
            add = self._tick if setting.default is False else self._list
            self.widgets[name] = (self._slider if setting.limits else add)(row, name)

    def _tick(self, row: ttk.Frame, name: str) -> tk.Widget:
        ticked = tk.BooleanVar(row, self.session.tuning.value(name))
        box = ttk.Checkbutton(row, text=SETTINGS[name].label, variable=ticked)
        box.configure(command=lambda: self.session.change(name, ticked.get()))
        box.pack(side="left")
        return box

    def _list(self, row: ttk.Frame, name: str) -> tk.Widget:
        labels = SETTINGS[name].choices or {}
        values, value = {text: x for x, text in labels.items()}, self.session.tuning.value(name)
        box = ttk.Combobox(row, values=list(values) or PAPERS, width=18 if labels else 9)
        box.set(labels.get(value, value))
        box.configure(state="readonly" if labels else "normal")
        for event in ("<<ComboboxSelected>>", "<Return>", "<FocusOut>"):
            box.bind(event, lambda _: self._enter(name, values.get(box.get(), box.get())))
        box.pack(side="right")
        ttk.Label(row, text=SETTINGS[name].label.partition(" (")[0]).pack(side="left")
        return box

    def _slider(self, row: ttk.Frame, name: str) -> tk.Widget:
        (low, high, step), session = SLIDERS[name], self.session
        place, text = tk.DoubleVar(row), tk.StringVar(row)
        slider, entry = ttk.Scale(row, from_=low, to=high, variable=place), ttk.Entry(row, width=5)
        slider.configure(
            command=lambda x: session.change(name, round(round(float(x) / step) * step, 2))
        )
        entry.configure(textvariable=text, justify="right")
        shown: Any = None

        def update() -> None:
            nonlocal shown
            value = session.tuning.value(name)
            if name == "threshold" and value == 0:
                value = round(session.state.threshold, 2)
            if value != shown:
                shown = value
                text.set(value if isinstance(value, str) else f"{value:g}")
                place.set(low if isinstance(value, str) else value)

        def typed(_: object) -> None:
            if (value := number(text.get().replace(",", "."))) != shown:
                session.change(name, value)

        def jump(event: tk.Event) -> str:
            slider.focus_set()
            slider.set(slider.get(event.x, event.y))  # Tk itself would move it by 1 only.
            return "break"

        def nudge(by: float, _: object) -> str:
            slider.set(place.get() + by)
            return "break"

        for event in ("<Return>", "<KP_Enter>", "<FocusOut>"):
            entry.bind(event, typed)
        slider.bind("<Button-1>", jump)
        slider.bind("<B1-Motion>", jump)
        slider.bind("<Left>", partial(nudge, -step))
        slider.bind("<Right>", partial(nudge, step))
        self._updates.append(update)
        self.widgets[f"{name} entry"] = entry
        label = "Ink threshold" if name == "threshold" else SETTINGS[name].label
        ttk.Label(row, text=label).grid(sticky="w")
        if name == "threshold":
            self._automatic(row).grid(row=0, column=0, columnspan=2, sticky="e")
        slider.grid(row=1, sticky="ew", padx=(0, 8))
        entry.grid(row=1, column=1)
        row.columnconfigure(0, weight=1)
        return slider

    def _automatic(self, row: ttk.Frame) -> tk.Widget:
        ticked, session = tk.BooleanVar(row), self.session

        def toggled() -> None:
            session.change(
                "threshold", 0 if ticked.get() else round(session.state.threshold, 2) or 0.3
            )

        self._updates.append(lambda: ticked.set(session.tuning.value("threshold") == 0))
        box = ttk.Checkbutton(row, text="Automatic", variable=ticked, command=toggled)
        self.widgets["automatic"] = box
        return box

    def _enter(self, name: str, value: str) -> None:
        if value != self.session.tuning.value(name):
            self.session.change(name, value)
