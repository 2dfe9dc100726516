"""Lets `faulthandler` be switched on and off beside the JVM, which raises SIGSEGV in its normal work.

The JVM passes on the faults that are not its own to the handler that it found at its start. Switching would replace the JVM's handler,
perhaps while another thread's job runs. So that handler is put in place before the start and stays, and "off" only silences it.
"""

from __future__ import annotations

import faulthandler
import functools
import os
from typing import Any


def hold_faulthandler() -> None:
    enable, enabled = faulthandler.enable, faulthandler.is_enabled()
    nowhere = os.open(os.devnull, os.O_WRONLY)

    @functools.wraps(enable)
    def switch_on(*arguments: Any, **options: Any) -> None:
        nonlocal enabled
        enable(*arguments, **options)
        enabled = True

    @functools.wraps(faulthandler.disable)
    def switch_off() -> bool:
        nonlocal enabled
        enable(nowhere)
        was, enabled = enabled, False
        return was

    if not enabled:
        enable(nowhere)
    vars(faulthandler).update(enable=switch_on, disable=switch_off, is_enabled=lambda: enabled)
