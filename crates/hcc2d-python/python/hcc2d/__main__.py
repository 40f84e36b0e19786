"""The `hcc2d` command."""

import ctypes
import signal
import sys

from . import _helper, _native


def main() -> int:
    # Python's own handler would not run until the command had ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform == "win32":
        # Otherwise a display that is set to 125% stretches the window, and blurs every module.
        ctypes.windll.user32.SetProcessDPIAware()
    return _native.run_command(["hcc2d", *sys.argv[1:]], _helper.command(_native.__file__))


if __name__ == "__main__":
    sys.exit(main())
