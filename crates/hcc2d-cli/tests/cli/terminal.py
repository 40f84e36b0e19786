"""Runs a shell command on a pseudo-terminal, and prints what that shows.

Usage: terminal.py COMMAND [PROMPT ANSWER]... An answer is typed once its prompt shows, and may have escapes.
"""

import codecs
import os
import pty
import signal
import sys

# Only a command that hangs takes this long.
signal.alarm(600)
command, *dialogue = map(os.fsencode, sys.argv[1:])
child, terminal = pty.fork()
if child == 0:
    os.execv("/bin/sh", [b"sh", b"-c", command])

unanswered = b""
while True:
    try:
        shown = os.read(terminal, 65536)
    except OSError:
        # That is how Linux says that the command has ended.
        break
    if not shown:
        break
    sys.stdout.buffer.write(shown)
    # Only the end can hold the start of a prompt, and a sender shows megabytes.
    unanswered = unanswered[-200:] + shown
    if dialogue and dialogue[0] in unanswered:
        answer = codecs.decode(dialogue[1], "unicode_escape").encode("latin-1")
        os.write(terminal, answer + b"\n")
        dialogue, unanswered = dialogue[2:], b""
status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
sys.exit(status if status >= 0 else 128 - status)
