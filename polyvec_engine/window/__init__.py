"""The preview window.

`session` holds all that the window knows, and sends each change to `tracer`, a process that keeps
the result of every stage. `views` paints. Only `shell`, `panel` and `easel` know the toolkit.
"""
