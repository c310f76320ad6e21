"""What Jupyter takes for the process of a kernel that `forks.py` makes. When either ends, so does the other.

Usage: python kernel_stand_in.py SOCKET [KERNEL'S ARGUMENT ...]
"""

import os
import signal
import sys
from contextlib import suppress
from multiprocessing.connection import Client
from multiprocessing.reduction import send_handle

if __name__ == "__main__":
    # Jupyter interrupts a kernel before it asks it to stop.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _, address, *arguments = sys.argv
    with Client(address) as kernel, suppress(EOFError):
        kernel.send(int(os.environ.get("MECHLIB_TEST_WARMTH", 0)))
        kernel.send(("kernel", arguments, os.getcwd(), dict(os.environ)))
        for stream in (sys.stdout, sys.stderr):
            send_handle(kernel, stream.fileno(), None)
        kernel.recv()
