"""A network lab on one machine, for the end-to-end tests, the benchmarks and the soak test.

Hosts are network namespaces without a name and without a way out. They last as long as this
process holds them, and their programs die with it, so not even SIGKILL leaves anything behind.
"""

from .capture import Capture, Frame
from .daemon import Daemon
from .host import Host
from .network import Lab
from .pair import CARRIERS, Pair
from .process import Process
from .programs import BLOAT, BLOATD, ROOT, program
from .traffic import Pinger, Stream, UdpFlow, await_ping, ping, transfer
from .wait import PATIENCE, wait_for

__all__ = [
    "BLOAT", "BLOATD", "CARRIERS", "PATIENCE", "ROOT",
    "Capture", "Daemon", "Frame", "Host", "Lab", "Pair", "Pinger", "Process", "Stream", "UdpFlow",
    "await_ping", "ping", "program", "transfer", "wait_for",
]
